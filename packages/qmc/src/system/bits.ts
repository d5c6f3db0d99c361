// A determinant is a run of 32-bit words with one bit a spin orbital ("mode"): all up, then all down.

import { bitCount } from "@manybody/core";

/** Even, since the kernels take two words as one. */
export const widthFor = (modes: number): number => 2 * ((modes + 63) >> 6);

export function wordsOf(modes: readonly number[], width: number): Int32Array {
  const words = new Int32Array(width);
  for (const mode of modes) words[mode >> 5] ^= 1 << (mode & 31);
  return words;
}

/** How many particles have moved between two determinants. */
export function levelBetween(
  first: Int32Array,
  firstStart: number,
  second: Int32Array,
  secondStart: number,
  width: number,
): number {
  let count = 0;
  for (let at = 0; at < width; at++) count += bitCount(first[firstStart + at] ^ second[secondStart + at]);
  return count >> 1;
}

/** Bit m of the result tells whether an odd number of this word's bits lie below m. */
export function parityBelow(word: number): number {
  let parity = word << 1;
  parity ^= parity << 1;
  parity ^= parity << 2;
  parity ^= parity << 4;
  parity ^= parity << 8;
  return parity ^ (parity << 16);
}
