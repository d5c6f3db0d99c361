// A pipeline from the library: bonds → integrals → operator → levels, and an FCIDUMP.
// Run it with: npx tsx examples/butadiene.ts

import { fromAtomicUnits } from "@manybody/core";
import { electronicOperator, withTotalSpin } from "@manybody/fermions";
import { writeFcidump } from "@manybody/format-fcidump";
import { ppp } from "@manybody/integrals";
import { lowestEigenpairs } from "@manybody/linalg";

const integrals = ppp({
  // The weights make the double bonds stronger than the single one.
  connectivity: [
    ["C1", "C2", 1.07],
    ["C2", "C3", 0.93],
    ["C3", "C4", 1.07],
  ],
  positions: [
    [0, 0, 0],
    [1.169, 0.675, 0],
    [2.425, -0.05, 0],
    [3.594, 0.625, 0],
  ],
  units: { length: "angstrom" },
});
const hamiltonian = electronicOperator(integrals);
const { values, totalSpins = [] } = withTotalSpin(hamiltonian, lowestEigenpairs(hamiltonian, { count: 4 }));

for (const [state, energy] of values.entries()) {
  console.log(`S = ${totalSpins[state]} at ${fromAtomicUnits(energy - values[0], "eV").toFixed(3)} eV`);
}
console.log(totalSpins); // → [ 0, 1, 1, 0 ]
console.log(writeFcidump(integrals));
