// A determinant is a run of 32-bit words: those of its up string, then as many of its down string. A "position" is a
// bit of that run, and a "mode" a spin orbital. They ascend together.

export function hashOf(words: Int32Array, start: number, width: number): number {
  let hash = 0;
  for (let at = start; at < start + width; at++) {
    hash = Math.imul(hash ^ words[at], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 16);
}

export class Layout {
  /** Words in a string, and in a determinant. */
  readonly half: number;
  readonly width: number;
  /** The position of a down mode, less its number. */
  private readonly gap: number;

  constructor(readonly orbitals: number) {
    this.half = (orbitals + 31) >> 5;
    this.width = 2 * this.half;
    this.gap = 32 * this.half - orbitals;
  }

  toggle(words: Int32Array, mode: number): void {
    const position = mode < this.orbitals ? mode : mode + this.gap;
    words[position >> 5] ^= 1 << (position & 31);
  }

  /** The mode of the lowest bit of the word number `at`. */
  modeOf(at: number, word: number): number {
    return 32 * at + 31 - Math.clz32(word & -word) - (at < this.half ? 0 : this.gap);
  }

  /** Fills `modes` with the occupied ones, ascending, and returns their number. */
  listModes(words: Int32Array, start: number, modes: Int32Array): number {
    let count = 0;
    for (let at = 0; at < this.width; at++)
      for (let word = words[start + at]; word !== 0; word &= word - 1) modes[count++] = this.modeOf(at, word);
    return count;
  }
}
