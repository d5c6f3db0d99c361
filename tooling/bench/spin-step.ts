// One timed step of the spin mapper in a process of its own: spin-step.ts sweep|free|interacting ORBITALS [CUTOFF]

import { isManybodyError, seededRandom, tensor } from "@manybody/core";
import { hubbard } from "@manybody/integrals";
import { hermitianEigenpairs } from "@manybody/linalg";
import { optimizeParities, planSchriefferWolff, precondition, schriefferWolff } from "@manybody/spin-mapper";

const [step, orbitals, cutoff] = process.argv.slice(2);
const size = Number(orbitals);
const matrix = (entry: (p: number, q: number) => number): number[][] =>
  Array.from({ length: size }, (_, p) => Array.from({ length: size }, (_entry, q) => entry(p, q)));

/** A triplet determinant in a random basis. */
function sweep(): object {
  const random = seededRandom(1);
  const half = matrix(() => random() - 0.5);
  const { vectors } = hermitianEigenpairs(matrix((p, q) => half[p][q] + half[q][p]));
  const [upUp, downDown] = [size / 2 + 1, size / 2 - 1].map((count) =>
    matrix((p, q) => vectors.slice(0, count).reduce((sum, vector) => sum + vector[p] * vector[q], 0)),
  );
  const digit = (at: number, place: number): number => Math.floor(at / size ** place) % size;
  const pairs = Float64Array.from(
    { length: size ** 4 },
    (_, at) => upUp[digit(at, 3)][digit(at, 1)] * downDown[digit(at, 2)][digit(at, 0)],
  );
  const densities = {
    oneBody: { upUp, downDown },
    twoBody: { upDown: tensor([size, size, size, size], pairs) },
  };
  optimizeParities(densities, { sweeps: 2 });
  const start = performance.now();
  const { sweeps } = optimizeParities(densities, { sweeps: 4 });
  return { seconds: (performance.now() - start) / 1000 / sweeps };
}

/** Two impurities that interact, on a chain. Each couples to every level of the diagonalised bath. */
function bath(): object {
  const isBonded = (p: number, q: number): boolean =>
    p < 2 ? q === Math.floor(size / 2) + 3 * p : q === p + 1;
  const onSites = (impurity: number, other = 0): number[] =>
    Array.from({ length: size }, (_, p) => (p < 2 ? impurity : other));
  const adjacency = matrix((p, q) => (isBonded(p, q) || isBonded(q, p) ? (Math.min(p, q) < 2 ? 0.4 : 1) : 0));
  const start = performance.now();
  const ready = precondition(
    hubbard({ adjacency, alpha: onSites(-6), beta: -1, U: onSites(12, step === "free" ? 0 : 1) }),
    {
      spinOrbitals: [0, 1],
    },
  );
  const options = { ...ready, cutoff: cutoff ? Number(cutoff) : undefined };
  try {
    const { bytes } = planSchriefferWolff(ready.integrals, options);
    const { terms, residual } = schriefferWolff(ready.integrals, options);
    return { seconds: (performance.now() - start) / 1000, terms: terms.monomials.length, residual, bytes };
  } catch (error) {
    if (!isManybodyError(error)) throw error;
    return { seconds: (performance.now() - start) / 1000, refusal: error.message };
  }
}

const result: object = step === "sweep" ? sweep() : bath();
console.log(JSON.stringify({ ...result, peakBytes: 1024 * process.resourceUsage().maxRSS }));
