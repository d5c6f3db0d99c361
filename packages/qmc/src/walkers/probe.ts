import { sizeOf } from "./population";
import type { Spawner } from "./spawner";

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

/** Looks around the reference, by short random walks. */
export function probe(spawner: Spawner, level: number): Rates {
  const { hamiltonian, parent, generator, random, excitation } = spawner;
  const { fock, reference } = hamiltonian;
  random.start(1, 2);
  let [sum, draws, largestSpawn, largestDiagonal] = [0, 0, 0, 0];
  for (let walk = 0; walk < WALKS; walk++) {
    let words = reference;
    for (let step = 0; step < Math.min(WALK_LENGTH, level / 2 + 1); step++) {
      spawner.load(words, 0);
      largestDiagonal = Math.max(largestDiagonal, spawner.weight() * hamiltonian.diagonal(parent.occupied));
      for (let draw = 0; draw < DRAWS; draw++, draws++) {
        if (!generator.draw(parent, random, excitation)) continue;
        const { i, a, j, b, re, im } = excitation;
        const size = sizeOf(re, im) * spawner.weight(fock[a] - fock[i] + (j < 0 ? 0 : fock[b] - fock[j]));
        sum += size;
        largestSpawn = Math.max(largestSpawn, size);
        words = parent.words.slice();
        for (const mode of j < 0 ? [i, a] : [i, a, j, b]) words[mode >> 5] ^= 1 << mode;
      }
    }
  }
  return { meanSpawn: sum / draws, largestSpawn, largestDiagonal };
}
