// The products of excitors in N₀ exp(T/N₀)|reference⟩ (Thom, 2010). Each combination of levels that can reach the
// truncated space gets attempts in proportion to its total amplitude, so all clusters weigh alike (Scott and Thom, 2017).

import { type Communicator, LimitError } from "@manybody/core";
import { joinedLists, pack, shareWithAll, unpack } from "../ranks/messages";
import { levelBetween } from "../system/bits";
import { excitorParity } from "../system/determinant";
import { FROM_INITIATOR, type Population, sizeOf } from "./population";
import type { RankSettings, Steps, WalkerList } from "./settings";
import type { Spawner } from "./spawner";

// A cluster two levels above the truncation has few ways back, and those are drawn directly. It can so carry more.
const AMPLITUDE_OF_HIGHEST = 4;
// Beyond this, the reference is too small for the expansion to mean anything.
const MOST_ATTEMPTS_PER_WALKER = 2000;
const MOST_COMBINATIONS = 100_000;

/** Ascending lists of two or more levels up to `highest`, whose sum is at most `room`. */
function combinations(highest: number, room: number): number[][] {
  const found: number[][] = [[]];
  for (const levels of found) {
    const sum = levels.reduce((total, level) => total + level, 0);
    for (let level = levels.at(-1) ?? 1; level <= highest && sum + level <= room; level++)
      found.push([...levels, level]);
    if (found.length > MOST_COMBINATIONS)
      throw new LimitError("This level has too many kinds of cluster. Choose a lower one, or fciqmc.", {
        key: ["level"],
      });
  }
  return found.filter(({ length }) => length > 1);
}

export class Clusters {
  private readonly combinations: number[][];
  private list: WalkerList = { words: new Int32Array(0), re: new Float64Array(0), im: new Float64Array(0) };
  /** The excitors by level, where each level starts, and their running sum of amplitudes within it. */
  private order = new Int32Array(0);
  private readonly starts: Int32Array;
  private sums = new Float64Array(0);
  private readonly changed: Int32Array;
  private readonly moved: Int32Array;
  private readonly holes: Int32Array;
  private readonly particles: Int32Array;
  /** Of the cluster that has been drawn. */
  private re = 0.5;
  private im = 0.5;
  private flags = 0;

  constructor(
    private readonly settings: RankSettings,
    private readonly population: Population,
    private readonly spawner: Spawner,
    private readonly communicator: Communicator,
  ) {
    const {
      width,
      data: { sites, up, down },
    } = spawner.hamiltonian;
    this.combinations = combinations(
      settings.level,
      Math.min(settings.level + 2, Math.min(up, sites - up) + Math.min(down, sites - down)),
    );
    this.starts = new Int32Array(settings.level + 2);
    [this.changed, this.moved] = [new Int32Array(width), new Int32Array(width)];
    [this.holes, this.particles] = [new Int32Array(settings.level + 2), new Int32Array(settings.level + 2)];
  }

  /** Every rank sees all excitors, so that any product of them can be drawn in any step. */
  private gather(): void {
    const own = this.population.list(undefined, Number.MIN_VALUE);
    this.list =
      this.communicator.size === 1
        ? own
        : joinedLists(shareWithAll(this.communicator, pack(own)).map(unpack<WalkerList>));
    const { words, re, im } = this.list;
    const { reference, width } = this.spawner.hamiltonian;
    const { starts } = this;
    if (this.order.length < re.length)
      [this.order, this.sums] = [new Int32Array(2 * re.length), new Float64Array(2 * re.length)];
    starts.fill(0);
    for (let index = 0; index < re.length; index++)
      starts[levelBetween(words, index * width, reference, 0, width) + 1]++;
    for (let level = 1; level < starts.length; level++) starts[level] += starts[level - 1];
    const next = starts.slice();
    for (let index = 0; index < re.length; index++) {
      const level = levelBetween(words, index * width, reference, 0, width);
      const at = next[level]++;
      this.order[at] = index;
      this.sums[at] =
        (at > starts[level] ? this.sums[at - 1] : 0) + sizeOf(re[index], im.length > 0 ? im[index] : 0);
    }
  }

  private total(level: number): number {
    return this.starts[level + 1] > this.starts[level] ? this.sums[this.starts[level + 1] - 1] : 0;
  }

  private pick(level: number, share: number): number {
    const { sums } = this;
    let low = this.starts[level];
    let count = this.starts[level + 1] - low;
    const position = share * sums[low + count - 1];
    while (count > 1) {
      const half = count >> 1;
      low += half & -+(sums[low + half - 1] <= position);
      count -= half;
    }
    return this.order[low];
  }

  /** Multiplies the amplitude by the excitors' phases. False if two of them share an orbital. */
  private draw(levels: readonly number[], firstShare: number): boolean {
    const { changed, moved } = this;
    const { words, re, im } = this.list;
    const { reference, width, data } = this.spawner.hamiltonian;
    for (let at = 0; at < width; at++) changed[at] = 0;
    this.flags = FROM_INITIATOR;
    for (let factor = 0; factor < levels.length; factor++) {
      const index = this.pick(levels[factor], factor === 0 ? firstShare : this.spawner.random.uniform());
      for (let at = 0; at < width; at++) {
        moved[at] = words[index * width + at] ^ reference[at];
        if (moved[at] & changed[at]) return false;
      }
      const ownRe = re[index];
      const ownIm = im.length > 0 ? im[index] : 0;
      const size = sizeOf(ownRe, ownIm);
      if (size <= this.settings.initiatorThreshold) this.flags = 0;
      const scale =
        (factor > 0 && data.isFermionic ? 1 - 2 * excitorParity(changed, moved, width) : 1) / size;
      const real = (this.re * ownRe - this.im * ownIm) * scale;
      this.im = (this.re * ownIm + this.im * ownRe) * scale;
      this.re = real;
      for (let at = 0; at < width; at++) changed[at] |= moved[at];
    }
    for (let at = 0; at < width; at++) changed[at] ^= reference[at];
    return true;
  }

  /** Two of the particles fall back into two of the holes. */
  private fallBack(level: number): void {
    const { spawner, holes, particles } = this;
    const { hamiltonian, parent, random, excitation } = spawner;
    parent.differences(hamiltonian.reference, 0, particles, holes);
    // Both lists have their up modes first, and equally many, so the same places have the same spins.
    const ups = particles.reduce((count, mode) => count + +(mode < hamiltonian.data.sites), 0);
    const first = random.below(level);
    const second = (first + 1 + random.below(level - 1)) % level;
    const low = Math.min(first, second);
    const high = Math.max(first, second);
    let ways = ups * (level - ups);
    let a: number;
    let b: number;
    if (low < ups && high >= ups) {
      a = holes[random.below(ups)];
      b = holes[ups + random.below(level - ups)];
    } else {
      const start = high < ups ? 0 : ups;
      const count = high < ups ? ups : level - ups;
      const one = random.below(count);
      const other = (one + 1 + random.below(count - 1)) % count;
      a = holes[start + Math.min(one, other)];
      b = holes[start + Math.max(one, other)];
      ways = (count * (count - 1)) / 2;
    }
    hamiltonian.double(a, b, particles[low], particles[high]);
    const inverse = (ways * level * (level - 1)) / 2;
    spawner.tally.attempts++;
    if (
      excitation.setDouble(
        parent,
        a,
        b,
        particles[low],
        particles[high],
        inverse * hamiltonian.re,
        inverse * hamiltonian.im,
      )
    )
      spawner.follow(this.re, this.im, this.flags);
  }

  private act(level: number, energy: number): void {
    const { spawner, re, im, flags, changed } = this;
    spawner.load(changed, 0);
    if (level === 2) spawner.measure(re, im);
    if (level === this.settings.level + 2) this.fallBack(level);
    else spawner.attempt(1, re, im, flags);
    if (level > this.settings.level) return;
    // With the projected energy in place of the shift, the shift's offset leaves the solution alone (Franklin and others, 2016).
    const factor =
      -spawner.timeStep * spawner.weight() * (spawner.hamiltonian.diagonal(spawner.parent.occupied) - energy);
    spawner.send(changed, factor * re, factor * im, flags);
  }

  /** This rank's share of one cycle. */
  spawn({ energy }: Steps): void {
    this.gather();
    const { random } = this.spawner;
    const referenceSize = this.total(0);
    if (referenceSize === 0)
      throw new LimitError(
        "The reference has lost all its walkers. Raise the population, or lower the time step.",
      );
    const [referenceRe, referenceIm = 0] = [this.list.re, this.list.im].map((part) => part[this.order[0]]);
    const walkers =
      this.combinations.length > 0
        ? this.starts.reduce(
            (sum, _, level) => sum + (level <= this.settings.level ? this.total(level) : 0),
            0,
          )
        : 0;
    for (const levels of this.combinations) {
      // N₀ Π (Σ|t| / N₀)^η / η!, with the phase that the powers of N₀ give.
      const weight = levels.reduce(
        (product, level, at) =>
          (product * this.total(level)) / referenceSize / (at - levels.indexOf(level) + 1),
        referenceSize,
      );
      if (weight === 0) continue;
      if (weight > MOST_ATTEMPTS_PER_WALKER * walkers)
        throw new LimitError(
          "The excitors have outgrown the reference, so the cluster expansion diverges. Raise the population, lower the time step, or choose better orbitals.",
        );
      const level = levels.reduce((sum, own) => sum + own);
      const carried = level === this.settings.level + 2 ? AMPLITUDE_OF_HIGHEST : 1;
      const share = weight / this.communicator.size;
      const attempts = Math.ceil(share / carried);
      const angle = (1 - levels.length) * Math.atan2(referenceIm, referenceRe);
      const re = (share / attempts) * Math.cos(angle);
      const im = referenceIm === 0 ? 0 : (share / attempts) * Math.sin(angle);
      // Spacing the first excitor evenly lowers the noise.
      const offset = random.uniform();
      for (let attempt = 0; attempt < attempts; attempt++) {
        this.re = re;
        this.im = im;
        if (this.draw(levels, (attempt + offset) / attempts)) this.act(level, energy);
      }
    }
  }
}
