import { bitCount } from "@manybody/core";
import type { Layout } from "./bits";

/** How two connected determinants differ. One object is used again and again. */
export class Difference {
  /** How many electrons move, and the sign of ⟨bra| a†_p a†_q a_s a_r |ket⟩, or of ⟨bra| a†_p a_r |ket⟩. */
  level = 0;
  sign = 1;
  /** p < q, which only the bra has, and r < s, which only the ket has. */
  readonly created = new Int32Array(2);
  readonly removed = new Int32Array(2);

  constructor(private readonly layout: Layout) {}

  /** Lists the modes of `own` that `other` lacks, and returns the number of electrons before them. */
  private only(
    own: Int32Array,
    start: number,
    other: Int32Array,
    otherStart: number,
    modes: Int32Array,
  ): number {
    let count = 0;
    let passed = 0;
    let before = 0;
    for (let at = 0; at < this.layout.width; at++) {
      const word = own[start + at];
      for (let extra = word & ~other[otherStart + at]; extra !== 0; extra &= extra - 1) {
        modes[count++] = this.layout.modeOf(at, extra);
        passed += before + bitCount(word & (((extra & -extra) - 1) | 0));
      }
      before += bitCount(word);
    }
    this.level = count;
    return passed;
  }

  compare(bras: Int32Array, row: number, kets: Int32Array, column: number): void {
    const { width } = this.layout;
    const passed =
      this.only(bras, row * width, kets, column * width, this.created) +
      this.only(kets, column * width, bras, row * width, this.removed);
    this.sign = 1 - 2 * (passed & 1);
  }
}
