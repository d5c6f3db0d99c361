// Free fermions on an open chain, after "Basics" in the guide of HQS Quantum Solver.
// One particle has the levels −2 cos(kπ/17) and the modes √(2/17) sin(jkπ/17).

import { annihilation, hopping, number, operator, spinlessSpace } from "@manybody/fermions";
import { lattice } from "@manybody/lattice";
import { expectation, lowestEigenpairs, norm } from "@manybody/linalg";

const chain = lattice({ shape: "chain", size: [16], boundary: "open" });
const mode = (k: number): number[] =>
  Array.from({ length: 16 }, (_, site) => Math.sqrt(2 / 17) * Math.sin(((site + 1) * k * Math.PI) / 17));
const rounded = (values: number[]): string => values.map((value) => value.toFixed(4)).join(" ");

for (const particles of [1, 2, 3]) {
  const domain = spinlessSpace({ sites: 16, particles });
  const H = operator(hopping(chain.bonds).times(-1), { domain });
  const { values, vectors } = lowestEigenpairs(H, { count: 3 });
  console.log(`${particles}: levels ${rounded(values)}`);
  // → 1: levels -1.9659 -1.8649 -1.7004
  // → 2: levels -3.8309 -3.6664 -3.5654
  // → 3: levels -5.5313 -5.3089 -5.1444

  const onSites = [0, 7].map((site) => expectation(operator(number(site), { domain }), vectors[0]).re);
  console.log(`${particles}: sites ${rounded(onSites)}`); // → 1: sites 0.0040 0.1166

  // Removing a particle leads to another space.
  const codomain = domain.shifted({ particles: -1 });
  const inModes = [1, 2, 3, 4].map(
    (k) => norm(operator(annihilation(mode(k)), { domain, codomain }).apply(vectors[0])) ** 2,
  );
  console.log(`${particles}: modes ${rounded(inModes)}`);
  // → 1: modes 1.0000 0.0000 0.0000 0.0000
  // → 3: modes 1.0000 1.0000 1.0000 0.0000
}
