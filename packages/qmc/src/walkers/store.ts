import { LimitError, requireMemory } from "@manybody/core";
import { hashOf } from "../system/bits";

// A slot holds one more than a record's number, under a few bits of its hash that spare most looks at a record.
const NUMBER_BITS = 27;
const NUMBER_MASK = (1 << NUMBER_BITS) - 1;
const MOST_LOAD = 0.6;
const SALT = 0x2545f491;

/** A record's doubles, after its determinant. The last two are there only for complex amplitudes. */
export const AMPLITUDE = 0;
/** What this step adds. It is kept apart, since every spawn must come from the amplitudes before the step. */
export const CHANGE = 1;
/** NaN until it is needed. */
export const DIAGONAL = 2;
export const IMAGINARY = 3;
export const IMAGINARY_CHANGE = 4;

export const slotHash = (words: Int32Array, start: number, width: number): number =>
  hashOf(words, start, width, SALT);

/** The occupied determinants of one rank: records without gaps, and a hash table with linear probing over them. */
export class WalkerStore {
  count = 0;
  /** In doubles: a record's length, and where its numbers start. */
  readonly stride: number;
  readonly offset: number;
  values = new Float64Array(0);
  /** The same memory. Record r's determinant starts at 2 · stride · r. */
  words = new Int32Array(0);
  private slots = new Int32Array(16);

  constructor(
    readonly width: number,
    isComplex: boolean,
  ) {
    this.offset = (width + 1) >> 1;
    this.stride = this.offset + (isComplex ? 5 : 3);
  }

  /** Those in use. Room for further records costs nothing until it is touched. */
  get bytes(): number {
    return 8 * this.stride * this.count + this.slots.byteLength;
  }

  reserve(records: number): void {
    const capacity = Math.min(Math.ceil(records), NUMBER_MASK - 1, Math.floor(2 ** 30 / this.stride));
    if (capacity <= this.count)
      throw new LimitError(
        `One rank can hold ${this.count} determinants. Use more ranks, or a smaller population.`,
      );
    if (capacity * this.stride <= this.values.length) return;
    requireMemory(
      8 * this.stride * 2 * this.count,
      `A list of ${this.count} determinants`,
      "Lower the population, or use initiators.",
    );
    const values = new Float64Array(capacity * this.stride);
    const words = new Int32Array(values.buffer);
    words.set(this.words.subarray(0, 2 * this.stride * this.count));
    [this.values, this.words] = [values, words];
  }

  /** A record's number, or −1. */
  find(source: Int32Array, start: number, hash: number): number {
    const { slots, words, width } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return -1;
      if ((entry ^ hash) >>> NUMBER_BITS !== 0) continue;
      const record = (entry & NUMBER_MASK) - 1;
      const own = 2 * this.stride * record;
      let at = 0;
      while (at < width && words[own + at] === source[start + at]) at++;
      if (at === width) return record;
    }
  }

  private hashAt(record: number): number {
    return slotHash(this.words, 2 * this.stride * record, this.width);
  }

  private enter(record: number, hash: number): void {
    const { slots } = this;
    let slot = hash & (slots.length - 1);
    while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
    slots[slot] = (hash & ~NUMBER_MASK) | (record + 1);
  }

  /** Adds a determinant that is not there yet, with the amplitude 0. */
  add(source: Int32Array, start: number, hash: number): number {
    const record = this.count;
    if ((record + 1) * this.stride > this.values.length) this.reserve(2 * record + 1024);
    if (record + 1 > MOST_LOAD * this.slots.length) {
      this.slots = new Int32Array(2 * this.slots.length);
      for (let old = 0; old < record; old++) this.enter(old, this.hashAt(old));
    }
    const { values, words, stride, offset } = this;
    for (let at = 0; at < this.width; at++) words[2 * stride * record + at] = source[start + at];
    for (let at = offset; at < stride; at++) values[stride * record + at] = 0;
    values[stride * record + offset + DIAGONAL] = Number.NaN;
    this.enter(record, hash);
    return this.count++;
  }

  private slotOf(record: number): number {
    const { slots } = this;
    let slot = this.hashAt(record) & (slots.length - 1);
    while ((slots[slot] & NUMBER_MASK) !== record + 1) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  swap(first: number, second: number): void {
    if (first === second) return;
    const { words, slots } = this;
    const length = 2 * this.stride;
    const firstSlot = this.slotOf(first);
    slots[this.slotOf(second)] += first - second;
    slots[firstSlot] += second - first;
    for (let at = 0; at < length; at++) {
      const word = words[length * first + at];
      words[length * first + at] = words[length * second + at];
      words[length * second + at] = word;
    }
  }

  /** The last record takes its place. */
  remove(record: number): void {
    const { slots, words } = this;
    const mask = slots.length - 1;
    let gap = this.slotOf(record);
    // Entries behind the gap move up, unless that would put them before their own slot.
    for (let slot = (gap + 1) & mask; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (((slot - this.hashAt((slots[slot] & NUMBER_MASK) - 1)) & mask) < ((slot - gap) & mask)) continue;
      slots[gap] = slots[slot];
      gap = slot;
    }
    slots[gap] = 0;
    const last = --this.count;
    if (last === record) return;
    slots[this.slotOf(last)] += record - last;
    const length = 2 * this.stride;
    for (let at = 0; at < length; at++) words[length * record + at] = words[length * last + at];
  }
}
