// One timed step of ours in a process of its own, like a peer's: step.ts read|product FCIDUMP

import { createReadStream } from "node:fs";
import { realPart } from "@manybody/core";
import { electronicOperator } from "@manybody/fermions";
import { readFcidumpStream } from "@manybody/format-fcidump";
import { innerProduct, startThreads, withWorkspace } from "@manybody/linalg";

const [step, path] = process.argv.slice(2);
let start: number = performance.now();
const integrals = await readFcidumpStream(createReadStream(path, { highWaterMark: 1 << 20 }));
const last: number = integrals.orbitals - 1;
let energy: number = realPart(integrals.twoBody.get(last, last, last, last));
if (step === "product") {
  const hamiltonian = electronicOperator(integrals);
  await startThreads();
  energy = withWorkspace((workspace) => {
    const [x, y] = workspace.vectors(2, hamiltonian.shape[0]);
    // As in a solver, whose later products run fully compiled.
    hamiltonian.apply(x.fill(1 / Math.sqrt(x.length)), y);
    start = performance.now();
    return innerProduct(x, hamiltonian.apply(x, y)).re;
  });
}
console.log(
  JSON.stringify({
    energy,
    seconds: (performance.now() - start) / 1000,
    peakBytes: 1024 * process.resourceUsage().maxRSS,
  }),
);
