// Epstein-Nesbet perturbation theory: E₂ = Σ_a (Σ_i H_ai c_i)² / (E − H_aa), over determinants a outside the space.

import {
  InputError,
  type Integrals,
  memoryLimit,
  type ProgressOptions,
  reportProgress,
} from "@manybody/core";
import { hashOf } from "./bits";
import { elementsOf } from "./elements";
import { Excitations } from "./excitations";
import { checkThreshold } from "./heat-bath";
import { checked, type WaveFunction } from "./space";

export interface PerturbationOptions extends ProgressOptions {
  /** The state's variational energy. */
  readonly energy: number;
  /** Terms with |H_ai c_i| up to this are left out. Default 1e-5. */
  readonly threshold?: number;
  /** For the outer determinants. With less, they are treated in more batches. By default a quarter of the memory, up to 1 GB. */
  readonly memoryBytes?: number;
}

const QUEUE = 256;
const FULLEST = 0.75;

/** A hash table whose slots hold a determinant and its sum side by side. A free slot's sum is 0, and no other's. */
class Sums {
  words = new Int32Array(0);
  sums = new Float64Array(0);
  slots = 0;
  private size = 0;
  isFull = false;
  private readonly queue: Int32Array;
  private readonly hashes = new Int32Array(QUEUE);
  private readonly values = new Float64Array(QUEUE);
  private waiting = 0;
  touched = 0;

  constructor(
    private readonly width: number,
    private readonly mostSlots: number,
  ) {
    this.queue = new Int32Array(QUEUE * width);
    this.resize(Math.min(mostSlots, 1 << 16));
  }

  clear(): void {
    this.sums.fill(0);
    [this.size, this.waiting, this.isFull] = [0, 0, false];
  }

  private resize(slots: number): void {
    const { words, width, sums } = this;
    this.sums = new Float64Array(slots * (width / 2 + 1)).fill(0);
    this.words = new Int32Array(this.sums.buffer);
    [this.slots, this.size] = [slots, 0];
    for (let at = 0; at < words.length; at += width + 2)
      if (sums[(at + width) >> 1] !== 0)
        this.enter(words, at, hashOf(words, at, width), sums[(at + width) >> 1]);
  }

  /** Slots ascend with the hash, so that growing the table reads and writes in order. */
  private firstSlot(hash: number): number {
    return Math.floor((hash >>> 0) * 2 ** -32 * this.slots) | 0;
  }

  private enter(run: Int32Array, start: number, hash: number, value: number): void {
    const { words, sums, width, slots } = this;
    for (let slot = this.firstSlot(hash); ; slot = slot + 1 < slots ? slot + 1 : 0) {
      const first = slot * (width + 2);
      const place = (first + width) >> 1;
      let same = 0;
      if (sums[place] === 0) {
        for (; same < width; same++) words[first + same] = run[start + same];
        this.size++;
      } else while (same < width && words[first + same] === run[start + same]) same++;
      if (same < width) continue;
      const sum = sums[place] + value;
      sums[place] = sum === 0 ? Number.MIN_VALUE : sum;
      return;
    }
  }

  add(run: Int32Array, start: number, hash: number, value: number): void {
    for (let at = 0; at < this.width; at++) this.queue[this.waiting * this.width + at] = run[start + at];
    this.hashes[this.waiting] = hash;
    this.values[this.waiting++] = value;
    if (this.waiting === QUEUE) this.flush();
  }

  flush(): void {
    const { waiting, width, hashes } = this;
    this.waiting = 0;
    if (this.size + waiting > FULLEST * this.slots && this.slots < this.mostSlots)
      this.resize(Math.min(this.mostSlots, 2 * this.slots));
    this.isFull ||= this.size + waiting > FULLEST * this.slots;
    if (this.isFull) return;
    // A loop without branches has all its cache misses under way at once.
    let touched = 0;
    for (let at = 0; at < waiting; at++) touched |= this.words[this.firstSlot(hashes[at]) * (width + 2)];
    this.touched = touched;
    for (let at = 0; at < waiting; at++) this.enter(this.queue, at * width, hashes[at], this.values[at]);
  }
}

/** The second-order correction to the energy of a normalised state. That of a DOCI state also counts broken pairs. */
export function epsteinNesbetCorrection(
  integrals: Integrals,
  state: WaveFunction,
  options: PerturbationOptions,
): number {
  const { energy, threshold = 1e-5, memoryBytes = Math.min(1e9, memoryLimit() / 4) } = options;
  checkThreshold(threshold);
  const space = checked(state);
  const { layout, table, size } = space;
  const { width } = layout;
  const elements = elementsOf(integrals, space);
  const excitations = new Excitations(elements, space, space.kind === "generalized" ? "generalized" : "full");
  const outer = new Sums(
    width,
    Math.max(4 * QUEUE, Math.floor(Math.min(memoryBytes, 4e9) / (1.5 * 4 * (width + 2)))),
  );
  const occupied = new Int32Array(space.particles);
  const current = new Float64Array(1);

  /** The share of the determinants whose hash ends in these bits. A share that does not fit is halved. */
  function batch(mask: number, bits: number): number {
    function add(words: Int32Array, start: number, value: number): void {
      const hash = hashOf(words, start, width);
      if ((hash & mask) === bits) outer.add(words, start, hash, value);
    }
    const visit = (element: number): void => add(excitations.words, 0, element * current[0]);
    outer.clear();
    // NaN marks the determinants of the space itself, and stays whatever is added.
    for (let index = 0; index < size; index++) add(table.words, index * width, Number.NaN);
    for (let index = 0; index < size && !outer.isFull; index++) {
      if (index % 1024 === 0) reportProgress(options, "Perturbation theory", index / size);
      current[0] = state.coefficients[index];
      if (current[0] !== 0) excitations.forEach(index, threshold / Math.abs(current[0]), visit);
    }
    outer.flush();
    if (outer.isFull) return batch(2 * mask + 1, bits) + batch(2 * mask + 1, bits + mask + 1);
    const { words, sums } = outer;
    let correction = 0;
    for (let at = 0; at < words.length; at += width + 2) {
      const square = sums[(at + width) >> 1] ** 2;
      if (!(square > 0)) continue;
      layout.listModes(words, at, occupied);
      correction += square / (energy - elements.diagonal(occupied));
    }
    return correction;
  }
  const correction = batch(0, 0);
  if (Number.isFinite(correction)) return correction;
  throw new InputError(
    "A determinant outside the space has the energy of the state, so the correction diverges. Choose a larger space, or other orbitals.",
  );
}
