// One timed step of ours in a process of its own, like a peer's: step.ts read|product|singlet FCIDUMP

import { createReadStream } from "node:fs";
import { realPart } from "@manybody/core";
import { electronicSpace, planElectronicOperator } from "@manybody/fermions";
import { readFcidumpStream } from "@manybody/format-fcidump";
import { innerProduct, startThreads, withWorkspace } from "@manybody/linalg";
import { symmetrySector } from "@manybody/operators";

const [step, path] = process.argv.slice(2);
let start: number = performance.now();
const integrals = await readFcidumpStream(createReadStream(path, { highWaterMark: 1 << 20 }));
const last: number = integrals.orbitals - 1;
let energy: number = realPart(integrals.twoBody.get(last, last, last, last));
let version: string | undefined;
if (step !== "read") {
  const whole = electronicSpace(integrals);
  const even =
    step === "singlet"
      ? symmetrySector(whole, [{ spinFlip: true, parity: integrals.orbitals % 4 === 0 ? 1 : -1 }])
      : undefined;
  const hamiltonian = planElectronicOperator(integrals, even ?? whole).build();
  version = hamiltonian.blas ?? "SIMD";
  await startThreads();
  energy = withWorkspace((workspace) => {
    const [x, y] = workspace.vectors(2, hamiltonian.shape[0]);
    const uniform = 1 / Math.sqrt(whole.dimension);
    if (even) x.set(realPart(even.restrict(new Float64Array(whole.dimension).fill(uniform))));
    else x.fill(uniform);
    // As in a solver, whose later products run fully compiled.
    hamiltonian.apply(x, y);
    start = performance.now();
    return innerProduct(x, hamiltonian.apply(x, y)).re;
  });
}
console.log(
  JSON.stringify({
    energy,
    version,
    seconds: (performance.now() - start) / 1000,
    peakBytes: 1024 * process.resourceUsage().maxRSS,
  }),
);
