// Walker's alias method, in Vose's construction: a draw from any distribution with one lookup.

import type { Stream } from "./random";

/** Many distributions over 32-bit values, in one array. */
export class AliasTables {
  /** The sum of each one's weights. */
  readonly totals: Float64Array;
  private readonly starts: Int32Array;
  /** For each slot: a threshold, the value below it, and the value above. */
  private readonly slots: Int32Array;
  private used = 0;

  constructor(tables: number, entries: number) {
    this.totals = new Float64Array(tables);
    this.starts = new Int32Array(2 * tables);
    this.slots = new Int32Array(3 * entries);
  }

  add(table: number, values: readonly number[], weights: readonly number[]): void {
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const shares = weights.map((weight) => (weight * weights.length) / total);
    const [small, large]: number[][] = [[], []];
    const start = this.used;
    shares.forEach((share, at) => {
      (share < 1 ? small : large).push(at);
      this.slots.fill(values[at], start + 3 * at + 1, start + 3 * at + 3);
    });
    while (small.length > 0 && large.length > 0) {
      const [poor, rich] = [small.pop() as number, large[large.length - 1]];
      this.slots[start + 3 * poor] = Math.max(0, shares[poor]) * 2 ** 31;
      this.slots[start + 3 * poor + 2] = values[rich];
      shares[rich] -= 1 - shares[poor];
      if (shares[rich] < 1) small.push(large.pop() as number);
    }
    this.totals[table] = total;
    this.starts[2 * table] = start;
    this.starts[2 * table + 1] = values.length;
    this.used += 3 * values.length;
  }

  /** From a table whose total is not 0. */
  draw(table: number, random: Stream): number {
    const { starts, slots } = this;
    const slot = starts[2 * table] + 3 * random.below(starts[2 * table + 1]);
    return slots[slot + 1 + +(random.word() >>> 1 >= slots[slot])];
  }
}
