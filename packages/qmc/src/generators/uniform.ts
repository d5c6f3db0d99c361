// Draws the electrons and the first target evenly, and the second target evenly among those that symmetry allows.

import { countDeterminants } from "../system/counting";
import { Labels } from "../system/charges";
import type { Determinant } from "../system/determinant";
import type { Hamiltonian } from "../system/hamiltonian";
import type { Excitation, Generator } from "./generator";
import type { Stream } from "./random";

const LEAST_SHARE = 0.01;

export class UniformGenerator implements Generator {
  private readonly labels: Labels;
  /** The modes of each spin and label, at 2 · label + spin. */
  private readonly alike: (number[] | undefined)[] = [];
  /** Where a single can take each mode. */
  private readonly targets: number[][];
  private readonly singleProbability: number;

  constructor(
    private readonly hamiltonian: Hamiltonian,
    singleProbability?: number,
  ) {
    const { data } = hamiltonian;
    this.labels = new Labels(data);
    const keys = Array.from(this.labels.ofMode, (label, mode) => 2 * label + Number(mode >= data.sites));
    for (const [mode, key] of keys.entries()) this.alike[key] = [...(this.alike[key] ?? []), mode];
    this.targets = keys.map((key, i) =>
      (this.alike[key] ?? []).filter((a) => {
        hamiltonian.single(a, i, data.reference);
        return a !== i && (data.scatters || hamiltonian.re !== 0 || hamiltonian.im !== 0);
      }),
    );
    const [singles, all] = [1, 2].map(
      (level) => Number(countDeterminants(data, level, (change) => change === 0)) - 1,
    );
    if (!data.scatters || data.reference.length < 2) this.singleProbability = 1;
    else if (this.targets.every(({ length }) => length === 0)) this.singleProbability = 0;
    else
      this.singleProbability =
        singleProbability ?? Math.min(1 - LEAST_SHARE, Math.max(LEAST_SHARE, singles / (all || 1)));
  }

  draw(parent: Determinant, random: Stream, into: Excitation): boolean {
    const { hamiltonian, labels, singleProbability } = this;
    const { occupied } = parent;
    const count = occupied.length;
    if (count === 0) return false;
    const first = random.below(count);
    if (random.uniform() < singleProbability) {
      const targets = this.targets[occupied[first]];
      if (targets.length === 0) return false;
      const target = targets[random.below(targets.length)];
      return (
        !parent.has(target) &&
        into.setSingle(
          hamiltonian,
          parent,
          target,
          occupied[first],
          (count * targets.length) / singleProbability,
        )
      );
    }
    const second = (first + 1 + random.below(count - 1)) % count;
    const i = occupied[Math.min(first, second)];
    const j = occupied[Math.max(first, second)];
    const { sites } = hamiltonian.data;
    const one = (i < sites ? 0 : sites) + random.below(sites);
    if (parent.has(one)) return false;
    const { ofMode } = labels;
    const spin = j < sites ? 0 : 1;
    const partners =
      this.alike[2 * labels.combined(labels.combined(ofMode[i], ofMode[j]), ofMode[one], -1) + spin];
    if (!partners) return false;
    const other = partners[random.below(partners.length)];
    if (other === one || parent.has(other)) return false;
    // Two targets of one spin could have been drawn in either order.
    const eitherOrder =
      i < sites === j < sites ? 1 / (this.alike[2 * ofMode[one] + spin] as number[]).length : 0;
    const inverse =
      (count * (count - 1) * sites) / (2 * (1 - singleProbability) * (1 / partners.length + eitherOrder));
    const a = Math.min(one, other);
    const b = Math.max(one, other);
    hamiltonian.double(a, b, i, j);
    return into.setDouble(parent, a, b, i, j, inverse * hamiltonian.re, inverse * hamiltonian.im);
  }
}
