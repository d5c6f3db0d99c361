// A Heisenberg chain in struqture's JSON, with a field added, after "Struqture" in the guide of HQS Quantum Solver.

import { readStruqture } from "@manybody/format-struqture";
import { lowestEigenpairs } from "@manybody/linalg";
import { magneticField, operator, spinSpace } from "@manybody/spins";

// Pauli matrices are twice the spin operators.
const items = [0, 1, 2, 3, 4, 5].flatMap((site) =>
  [..."XYZ"].map((axis) => [`${site}${axis}${site + 1}${axis}`, 0.25]),
);
const { terms, subsystems } = readStruqture({
  items,
  serialisation_meta: { type_name: "PauliHamiltonian", min_version: [2, 0, 0], version: "2.0.0" },
});
const domain = spinSpace({ sites: subsystems[0].sites });

const { values } = lowestEigenpairs(operator(terms, { domain }), { count: 16 });
console.log(
  values
    .slice(0, 3)
    .map((value) => value.toFixed(6))
    .join(" "),
); // → -2.836240 -2.836240 -2.278904

// This field aligns every spin: 6/4 − 3 · 7/2.
const inField = operator(terms.plus(magneticField({ z: Array(7).fill(3) })), { domain });
console.log(lowestEigenpairs(inField, { count: 16 }).values[0].toFixed(6)); // → -9.000000
