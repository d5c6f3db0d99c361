// Which determinants the semi-stochastic core gets, and when.

import { sizeOf, type WalkerList } from "../walkers/settings";
import type { QmcOptions } from "./options";
import type { RunState } from "./state";

export function mostOccupied({ words, re, im }: WalkerList, size: number, width: number): Int32Array {
  // Ties go by determinant, so that the choice does not depend on the ranks.
  const byWords = (a: number, b: number): number =>
    words
      .subarray(a * width, (a + 1) * width)
      .reduce((order, word, at) => order || word - words[b * width + at], 0);
  const largest = [...re.keys()]
    .sort((a, b) => sizeOf(re[b], im[b] ?? 0) - sizeOf(re[a], im[a] ?? 0) || byWords(a, b))
    .slice(0, size);
  return Int32Array.from(largest.flatMap((index) => [...words.subarray(index * width, (index + 1) * width)]));
}

export function isCoreDue(
  core: Exclude<QmcOptions["core"], false | undefined>,
  { iteration, variesSince }: RunState,
  cycles: number,
): boolean {
  const { size, start, delay = start === undefined && size !== undefined ? 50 * cycles : undefined } = core;
  return delay === undefined
    ? iteration + 1 >= (start ?? 0)
    : variesSince >= 0 && iteration >= variesSince + delay;
}
