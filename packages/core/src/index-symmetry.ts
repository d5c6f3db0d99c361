/**
 * The index permutations of ⟨pq|rs⟩. Symmetry n consists of the first n. An image is a pair of
 * 32-bit words with two 16-bit indices each, so that images compare in lexicographic order.
 */
export class Images {
  readonly high = new Uint32Array(8);
  readonly low = new Uint32Array(8);

  constructor(private readonly symmetry: number) {}

  /** Lists the images of an entry, and returns the number of the lexicographically first. */
  list(p: number, q: number, r: number, s: number): number {
    const { high, low } = this;
    high[0] = low[2] = (p << 16) | q;
    low[0] = high[2] = (r << 16) | s;
    high[1] = low[3] = (q << 16) | p;
    low[1] = high[3] = (s << 16) | r;
    high[4] = low[6] = (r << 16) | q;
    low[4] = high[6] = (p << 16) | s;
    high[5] = low[7] = (q << 16) | r;
    low[5] = high[7] = (s << 16) | p;
    let first = 0;
    for (let image = 1; image < this.symmetry; image++) {
      if (high[image] < high[first] || (high[image] === high[first] && low[image] < low[first]))
        first = image;
    }
    return first;
  }

  /** Whether an earlier image has the same indices. */
  repeats(image: number): boolean {
    for (let earlier = 0; earlier < image; earlier++) {
      if (this.high[earlier] === this.high[image] && this.low[earlier] === this.low[image]) return true;
    }
    return false;
  }

  /** The factor on the imaginary part: images 2 and 3 swap bra and ket. */
  static imaginarySign(image: number): number {
    return image === 2 || image === 3 ? -1 : 1;
  }
}
