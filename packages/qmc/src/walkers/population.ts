// One rank's walkers, and how spawns reach them: at once if the target is this rank's, and otherwise in batches.

import type { Communicator } from "@manybody/core";
import { WORD_TO_UNIT } from "../generators/random";
import { hashOf } from "../system/bits";
import type { RankSettings, Tally, WalkerList } from "./settings";
import { AMPLITUDE, CHANGE, IMAGINARY, IMAGINARY_CHANGE, slotHash, WalkerStore } from "./store";

/** Bits of a spawn's ticket. The others are random, and decide whether it survives on an empty determinant. */
export const FROM_INITIATOR = 1;
export const FROM_CORE = 2;

// Adding and subtracting this rounds to a multiple of 2⁻²⁴. Sums of such are exact, and so do not depend on their order.
const GRID = 1.5 * 2 ** 28;
export const onGrid = (value: number): number => value + GRID - GRID;

// In all outboxes together. An outbox starts with its length in words, and whether its sender has finished.
const OUTBOX_BYTES = 1 << 19;
const FEWEST_IN_OUTBOX = 256;
const HEADER = 2;

export const sizeOf = (re: number, im: number): number =>
  im === 0 ? Math.abs(re) : Math.sqrt(re * re + im * im);

export class Population {
  readonly store: WalkerStore;
  /** The first records are the deterministic core, and stay even when they are empty. */
  coreCount = 0;
  /** The records that were there when the cycle began. */
  private occupied = 0;
  private readonly rank: number;
  private readonly size: number;
  /** In words: a determinant, a ticket, and then the amplitude. */
  private readonly amplitudeAt: number;
  private readonly spawnLength: number;
  private readonly outboxes: Int32Array[];
  private readonly number = new Float64Array(2);
  private readonly numberWords = new Int32Array(this.number.buffer);

  constructor(
    readonly width: number,
    readonly isComplex: boolean,
    private readonly settings: RankSettings,
    private readonly communicator: Communicator,
  ) {
    ({ rank: this.rank, size: this.size } = communicator);
    this.store = new WalkerStore(width, isComplex);
    this.store.reserve(settings.expected / this.size + 1024);
    this.amplitudeAt = width + 1;
    this.spawnLength = this.amplitudeAt + (isComplex ? 4 : 2);
    const spawns =
      this.size === 1
        ? 0
        : Math.max(FEWEST_IN_OUTBOX, Math.floor(OUTBOX_BYTES / (4 * this.spawnLength * this.size)));
    this.outboxes = Array.from({ length: this.size }, () =>
      new Int32Array(HEADER + spawns * this.spawnLength).fill(HEADER, 0, 1),
    );
  }

  private ownerOf(hash: number): number {
    return ((Math.imul(hash, 0x9e3779b1) >>> 0) * WORD_TO_UNIT * this.size) | 0;
  }

  /** The record of a determinant, which is added if need be, or −1 if it is another rank's. */
  recordFor(words: Int32Array, start: number): number {
    const hash = slotHash(words, start, this.width);
    if (this.ownerOf(hash) !== this.rank) return -1;
    const found = this.store.find(words, start, hash);
    return found >= 0 ? found : this.store.add(words, start, hash);
  }

  beginCycle(): void {
    this.occupied = this.store.count;
  }

  private arrive(
    words: Int32Array,
    start: number,
    hash: number,
    ticket: number,
    re: number,
    im: number,
  ): void {
    const { store } = this;
    let record = store.find(words, start, hash);
    let factor = 1;
    if (record < 0 || record >= this.occupied) {
      if ((ticket & FROM_INITIATOR) === 0) return;
      // Rounding now, and not at the end of the cycle, keeps most small spawns out of the table.
      const size = sizeOf(re, im);
      if (size < 1) {
        if ((ticket >>> 0) * WORD_TO_UNIT >= size) return;
        factor = 1 / size;
      }
      if (record < 0) record = store.add(words, start, hash);
    } else if (record < this.coreCount && (ticket & FROM_CORE) !== 0) return;
    const at = record * store.stride + store.offset;
    store.values[at + CHANGE] += onGrid(factor * re);
    if (this.isComplex) store.values[at + IMAGINARY_CHANGE] += onGrid(factor * im);
  }

  spawn(words: Int32Array, ticket: number, re: number, im: number): void {
    const { width } = this;
    const hash = slotHash(words, 0, width);
    const owner = this.size === 1 ? 0 : this.ownerOf(hash);
    if (owner === this.rank) {
      this.arrive(words, 0, hash, ticket, re, im);
      return;
    }
    const outbox = this.outboxes[owner];
    const { number, numberWords, amplitudeAt, spawnLength } = this;
    const start = outbox[0];
    for (let at = 0; at < width; at++) outbox[start + at] = words[at];
    outbox[start + width] = ticket;
    number[0] = re;
    number[1] = im;
    for (let at = amplitudeAt; at < spawnLength; at++) outbox[start + at] = numberWords[at - amplitudeAt];
    outbox[0] = start + spawnLength;
    if (outbox[0] === outbox.length) this.exchange(false);
  }

  /** Returns whether every rank has finished spawning. */
  private exchange(hasFinished: boolean): boolean {
    const { width, number, numberWords, amplitudeAt, spawnLength } = this;
    const inboxes = this.communicator.allToAll(
      this.outboxes.map((outbox) => outbox.fill(Number(hasFinished), 1, 2).subarray(0, outbox[0])),
    );
    for (const outbox of this.outboxes) outbox[0] = HEADER;
    number[1] = 0;
    for (const inbox of inboxes) {
      for (let start = HEADER; start < inbox.length; start += spawnLength) {
        for (let at = amplitudeAt; at < spawnLength; at++) numberWords[at - amplitudeAt] = inbox[start + at];
        this.arrive(inbox, start, slotHash(inbox, start, width), inbox[start + width], number[0], number[1]);
      }
    }
    return inboxes.every((inbox) => inbox[1] === 1);
  }

  /** Adds the changes, which annihilates opposite walkers. An amplitude below 1 becomes 1 or 0, without bias. */
  endCycle(salt: number, tally: Tally): void {
    while (this.size > 1 && !this.exchange(true));
    const { store, isComplex, width } = this;
    const { values, words, stride, offset } = store;
    tally.bytes = store.bytes + this.size * this.outboxes[0].byteLength;
    let population = 0;
    for (let record = store.count - 1; record >= 0; record--) {
      const at = record * stride + offset;
      let re = values[at + AMPLITUDE] + values[at + CHANGE];
      let im = isComplex ? values[at + IMAGINARY] + values[at + IMAGINARY_CHANGE] : 0;
      let size = sizeOf(re, im);
      if (size < 1 && record >= this.coreCount) {
        if ((hashOf(words, 2 * stride * record, width, salt) >>> 0) * WORD_TO_UNIT >= size) {
          store.remove(record);
          continue;
        }
        re = onGrid(re / size);
        im = onGrid(im / size);
        size = 1;
      }
      values[at + AMPLITUDE] = re;
      values[at + CHANGE] = 0;
      if (isComplex) {
        values[at + IMAGINARY] = im;
        values[at + IMAGINARY_CHANGE] = 0;
      }
      population += onGrid(size);
    }
    tally.population = population;
    tally.determinants = store.count;
  }

  /** Takes its own share of a list. */
  load({ words, re, im }: WalkerList): void {
    const { store } = this;
    for (let index = 0; index < re.length; index++) {
      const record = this.recordFor(words, index * this.width);
      if (record < 0) continue;
      store.values[record * store.stride + store.offset + AMPLITUDE] = re[index];
      if (this.isComplex) store.values[record * store.stride + store.offset + IMAGINARY] = im[index] ?? 0;
    }
  }

  scale(factor: number): void {
    const { values, stride, offset, count } = this.store;
    const round = this.settings.realAmplitudes ? onGrid : Math.round;
    for (const part of this.isComplex ? [AMPLITUDE, IMAGINARY] : [AMPLITUDE])
      for (let at = offset + part; at < count * stride; at += stride) values[at] = round(factor * values[at]);
  }

  /** The first `count` records, or those whose amplitude is at least `least`. */
  list(count: number = this.store.count, least = 0): WalkerList {
    const { width, isComplex } = this;
    const { values, words: all, stride, offset } = this.store;
    const [words, re, im] = [
      new Int32Array(count * width),
      new Float64Array(count),
      new Float64Array(isComplex ? count : 0),
    ];
    let kept = 0;
    for (let record = 0; record < count; record++) {
      re[kept] = values[record * stride + offset + AMPLITUDE];
      if (isComplex) im[kept] = values[record * stride + offset + IMAGINARY];
      if (least > 0 && sizeOf(re[kept], isComplex ? im[kept] : 0) < least) continue;
      for (let at = 0; at < width; at++) words[kept * width + at] = all[2 * stride * record + at];
      kept++;
    }
    return {
      words: words.subarray(0, kept * width),
      re: re.subarray(0, kept),
      im: im.subarray(0, isComplex ? kept : 0),
    };
  }
}
