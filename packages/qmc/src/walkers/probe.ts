import type { Kernel } from "./kernel";
import { sizeOf } from "./settings";

const WALKS = 300;
const WALK_LENGTH = 4;
const DRAWS = 12;

/** What limits the time step, per unit of it and with the quasi-Newton weights in. */
export interface Rates {
  /** The mean of Σ_j |H_ji|. */
  readonly meanSpawn: number;
  readonly largestSpawn: number;
  readonly largestDiagonal: number;
}

/** Draws an excitation of the kernel's parent, as the modes that it toggles and its element over its probability. */
export function drawExcitation(kernel: Kernel): { toggled: number[]; re: number; im: number } | undefined {
  if (!kernel.run.draw()) return undefined;
  const [i, a, j, b, re, im] = ["movedI", "movedA", "movedJ", "movedB", "ratioRe", "ratioIm"].map((name) =>
    kernel.get(name),
  );
  return { toggled: j < 0 ? [i, a] : [i, a, j, b], re, im };
}

/** Looks around the reference, by short random walks. */
export function probe(kernel: Kernel, level: number): Rates {
  const { run, hamiltonian } = kernel;
  run.startRandom(0, 0, 0);
  let [sum, draws, largestSpawn, largestDiagonal] = [0, 0, 0, 0];
  for (let walk = 0; walk < WALKS; walk++) {
    const words = hamiltonian.reference.slice();
    for (let step = 0; step < Math.min(WALK_LENGTH, level / 2 + 1); step++) {
      run.loadParent(kernel.place(words, 0));
      largestDiagonal = Math.max(largestDiagonal, run.stepWeight(false) * run.parentDiagonal());
      let last: number[] = [];
      for (let draw = 0; draw < DRAWS; draw++, draws++) {
        const drawn = drawExcitation(kernel);
        if (!drawn) continue;
        const size = sizeOf(drawn.re, drawn.im) * run.stepWeight(true);
        sum += size;
        largestSpawn = Math.max(largestSpawn, size);
        last = drawn.toggled;
      }
      for (const mode of last) words[mode >> 5] ^= 1 << mode;
    }
  }
  return { meanSpawn: sum / draws, largestSpawn, largestDiagonal };
}
