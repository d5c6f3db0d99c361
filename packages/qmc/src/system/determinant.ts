import { parityBelow, widthFor } from "./bits";
import type { SystemData } from "./data";

/** One determinant at a time, laid out for finding its matrix elements. */
export class Determinant {
  private readonly width: number;
  private readonly words: Int32Array;
  /** Ascending, and so up before down. */
  readonly occupied: Int32Array;
  private readonly parities: Int32Array;
  private readonly signMask: number;

  constructor({ modes, up, down, isFermionic }: SystemData) {
    this.width = widthFor(modes);
    this.words = new Int32Array(this.width);
    this.parities = new Int32Array(this.width);
    this.occupied = new Int32Array(up + down);
    this.signMask = isFermionic ? 1 : 0;
  }

  load(source: Int32Array, start: number): this {
    const { words, parities, occupied, width } = this;
    let count = 0;
    for (let at = 0; at < width; at++) {
      let word = source[start + at];
      words[at] = word;
      parities[at] = parityBelow(word) ^ -(count & 1);
      for (; word !== 0; word &= word - 1) occupied[count++] = 32 * at + 31 - Math.clz32(word & -word);
    }
    return this;
  }

  private below(mode: number): number {
    return this.parities[mode >> 5] >>> mode;
  }

  /** 1 if a† i gives this determinant a minus sign, else 0. */
  singleParity(a: number, i: number): number {
    return (this.below(a) ^ this.below(i) ^ +(i < a)) & this.signMask;
  }

  /** The same for a† b† j i, with a < b and i < j. */
  doubleParity(a: number, b: number, i: number, j: number): number {
    const crossings = 1 ^ +(i < a) ^ +(j < a) ^ +(i < b) ^ +(j < b);
    return (this.below(a) ^ this.below(b) ^ this.below(i) ^ this.below(j) ^ crossings) & this.signMask;
  }

  /** Lists the modes that only this determinant has, and those that only the other has. Returns how many of each. */
  differences(other: Int32Array, start: number, own: Int32Array, others: Int32Array): number {
    let ownCount = 0;
    let otherCount = 0;
    for (let at = 0; at < this.width; at++) {
      const word = this.words[at];
      for (let changed = word ^ other[start + at]; changed !== 0; changed &= changed - 1) {
        const bit = changed & -changed;
        const mode = 32 * at + 31 - Math.clz32(bit);
        if (word & bit) own[ownCount++] = mode;
        else others[otherCount++] = mode;
      }
    }
    return ownCount;
  }
}
