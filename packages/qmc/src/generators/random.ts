import { mixed } from "../system/bits";

export const WORD_TO_UNIT = 2 ** -32;

/**
 * The generator of `seededRandom`, in a form that can start anew for each determinant in each step. A determinant's
 * fate then depends neither on the rank that holds it nor on the order of the list.
 */
export class Stream {
  private readonly state = new Int32Array(4);

  start(first: number, second: number): void {
    const { state } = this;
    state[0] = first;
    state[1] = second;
    state[2] = mixed(first + second);
    state[3] = mixed(first ^ ~second);
  }

  word(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const output = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + output;
    return output;
  }

  /** In [0, 1). */
  uniform(): number {
    return (this.word() >>> 0) * WORD_TO_UNIT;
  }

  below(count: number): number {
    return (this.uniform() * count) | 0;
  }
}
