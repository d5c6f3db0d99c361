// The host's view of one rank's records, whose layout is in assembly/store.ts.

import type { Kernel } from "./kernel";
import { sizeOf, type WalkerList } from "./settings";

/** A record's doubles, after its determinant. */
export const [AMPLITUDE, CHANGE, IMAGINARY, IMAGINARY_CHANGE] = [0, 1, 3, 4];

/** As in the kernels: sums of multiples of 2⁻²⁴ are exact. */
export const onGrid = (value: number): number => Math.round(value * 2 ** 24) / 2 ** 24;

export class Population {
  /** A record's length in doubles. */
  readonly stride: number;
  private readonly width: number;
  private readonly isComplex: boolean;

  constructor(private readonly kernel: Kernel) {
    ({ width: this.width, isComplex: this.isComplex } = kernel.hamiltonian);
    this.stride = this.width / 2 + (this.isComplex ? 5 : 3);
  }

  get count(): number {
    return this.kernel.get("count");
  }

  /** Of the records, their hash table and the spawns that wait. */
  get bytes(): number {
    return 8 * this.stride * this.count + 4 * this.kernel.get("slotCount") + this.kernel.mailBytes;
  }

  /** Where the first record's numbers stand among the memory's doubles. */
  get start(): number {
    return this.kernel.address("records") / 8 + this.width / 2;
  }

  /** Takes its own share of a list. */
  load({ words, re, im }: WalkerList): void {
    const { kernel, start, stride } = this;
    for (let index = 0; index < re.length; index++) {
      const record = kernel.run.recordFor(kernel.place(words, index * this.width));
      if (record < 0) continue;
      kernel.doubles[start + record * stride + AMPLITUDE] = re[index];
      if (this.isComplex) kernel.doubles[start + record * stride + IMAGINARY] = im[index] ?? 0;
    }
  }

  scale(factor: number, round: (value: number) => number): void {
    const {
      kernel: { doubles },
      start,
      stride,
      count,
    } = this;
    for (const part of this.isComplex ? [AMPLITUDE, IMAGINARY] : [AMPLITUDE])
      for (let at = start + part; at < start + count * stride; at += stride)
        doubles[at] = round(factor * doubles[at]);
  }

  /** The records whose amplitude is at least `least`. */
  list(least = 0): WalkerList {
    const { kernel, width, isComplex, start, stride, count } = this;
    const [words, re, im] = [
      new Int32Array(count * width),
      new Float64Array(count),
      new Float64Array(isComplex ? count : 0),
    ];
    let kept = 0;
    for (let at = start; at < start + count * stride; at += stride) {
      re[kept] = kernel.doubles[at + AMPLITUDE];
      if (isComplex) im[kept] = kernel.doubles[at + IMAGINARY];
      if (sizeOf(re[kept], isComplex ? im[kept] : 0) < least) continue;
      for (let word = 0; word < width; word++)
        words[kept * width + word] = kernel.words[2 * at - width + word];
      kept++;
    }
    return {
      words: words.subarray(0, kept * width),
      re: re.subarray(0, kept),
      im: im.subarray(0, isComplex ? kept : 0),
    };
  }
}
