// One fermion in a 5 × 4 box, after "Lattice Builder" in the guide of HQS Quantum Solver.

import { annihilation, latticeTerms, operator, spinlessSpace } from "@manybody/fermions";
import { latticeSystem } from "@manybody/lattice";
import { lowestEigenpairs, norm } from "@manybody/linalg";

const system = latticeSystem({
  system: {
    site_type: "spinless_fermions",
    cluster_size: [5, 4, 1],
    system_boundary_conditions: ["hard-wall", "hard-wall", "hard-wall"],
  },
  unitcell: {
    atoms: [{ id: 0 }],
    bonds: [
      { id_from: 0, id_to: 0, translation: [1, 0, 0], t: -1 },
      { id_from: 0, id_to: 0, translation: [0, 1, 0], t: -1 },
    ],
    lattice_vectors: [
      [1, 0, 0],
      [0, 1, 0],
    ],
  },
});
const domain = spinlessSpace({ sites: system.lattice.sites, particles: 1 });
const { values, vectors } = lowestEigenpairs(operator(latticeTerms(system), { domain }));
// −2 cos(π/6) − 2 cos(π/5)
console.log(values[0].toFixed(6)); // → -3.350085

// (2/15) sin²((x + 1) π/6) sin²((y + 1) π/5)
const codomain = domain.shifted({ particles: -1 });
system.lattice.positions.forEach(([x, y], site) => {
  const occupation = norm(operator(annihilation(site), { domain, codomain }).apply(vectors[0])) ** 2;
  console.log(`(${x}, ${y}): ${occupation.toFixed(6)}`); // → (2, 1): 0.120601
});
