// A determinant is a run of 32-bit words with one bit a spin orbital ("mode"): all up, then all down.

import { bitCount } from "@manybody/core";

export const widthFor = (modes: number): number => (modes + 31) >> 5;

export function wordsOf(modes: readonly number[], width: number): Int32Array {
  const words = new Int32Array(width);
  for (const mode of modes) words[mode >> 5] ^= 1 << (mode & 31);
  return words;
}

/** Fills `modes` with the occupied ones, ascending. */
export function listModes(words: Int32Array, start: number, width: number, modes: Int32Array): void {
  let count = 0;
  for (let at = 0; at < width; at++)
    for (let word = words[start + at]; word !== 0; word &= word - 1)
      modes[count++] = 32 * at + 31 - Math.clz32(word & -word);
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

/** MurmurHash3's finaliser, after which each bit depends on all. */
export function mixed(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

export function hashOf(words: Int32Array, start: number, width: number, salt: number): number {
  let hash = salt;
  for (let at = 0; at < width; at++) hash = mixed(hash ^ words[start + at]);
  return hash;
}
