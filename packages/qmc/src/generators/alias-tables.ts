// Walker's alias method, in Vose's construction: a draw from any distribution with one lookup.

const SLOT_BYTES = 12;

/** Many distributions over 32-bit values. */
export class AliasTables {
  /** 16 bytes each: the offset of its slots in bytes, their number, and as a double the sum of its weights. */
  readonly heads: Int32Array;
  /** For each slot: a threshold, the value below it, and the value above. */
  readonly slots: Uint32Array;
  private readonly totals: Float64Array;
  private used = 0;

  constructor(tables: number, entries: number) {
    this.heads = new Int32Array(4 * tables);
    this.totals = new Float64Array(this.heads.buffer);
    this.slots = new Uint32Array(3 * entries);
  }

  static bytesFor(entries: number): number {
    return SLOT_BYTES * entries;
  }

  total(table: number): number {
    return this.totals[2 * table + 1];
  }

  add(table: number, values: readonly number[], weights: readonly number[]): void {
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const shares = weights.map((weight) => (weight * weights.length) / total);
    const [small, large]: number[][] = [[], []];
    const { slots, used: start } = this;
    shares.forEach((share, at) => {
      (share < 1 ? small : large).push(at);
      slots[start + 3 * at + 1] = slots[start + 3 * at + 2] = values[at];
    });
    while (small.length > 0 && large.length > 0) {
      const [poor, rich] = [small.pop() as number, large[large.length - 1]];
      slots[start + 3 * poor] = Math.max(0, shares[poor]) * 2 ** 32;
      slots[start + 3 * poor + 2] = values[rich];
      shares[rich] -= 1 - shares[poor];
      if (shares[rich] < 1) small.push(large.pop() as number);
    }
    this.heads.set([4 * start, values.length], 4 * table);
    this.totals[2 * table + 1] = total;
    this.used += 3 * values.length;
  }

  /** Lets a table use another's slots. `mark` is added to its offset, whose lowest two bits are free. */
  share(table: number, source: number, mark: number): void {
    this.heads.copyWithin(4 * table, 4 * source, 4 * source + 4);
    this.heads[4 * table] += mark;
  }
}
