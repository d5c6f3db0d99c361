// What an amplitude on one determinant does in a step: c_j −= τ w_j H_ji c_i, sampled.

import { Excitation, type Generator } from "../generators/generator";
import { HeatBathGenerator } from "../generators/heat-bath";
import { Stream } from "../generators/random";
import { UniformGenerator } from "../generators/uniform";
import { levelBetween } from "../system/bits";
import type { Determinant } from "../system/determinant";
import type { Hamiltonian } from "../system/hamiltonian";
import { type Population, sizeOf } from "./population";
import { type RankSettings, Tally } from "./settings";

export class Spawner {
  /** The determinant that spawns. */
  readonly parent: Determinant;
  readonly random = new Stream();
  readonly excitation = new Excitation();
  readonly generator: Generator;
  timeStep = 0.5;
  tally = new Tally();
  /** The parent's Fock energy above the reference's, for quasi-Newton steps. */
  private fockEnergy = 0.5;
  private readonly referenceFock: number;
  private readonly child: Int32Array;
  private readonly isTruncated: boolean;

  constructor(
    readonly hamiltonian: Hamiltonian,
    private readonly settings: RankSettings,
    private readonly population: Population,
  ) {
    const { reference } = hamiltonian.data;
    this.parent = hamiltonian.newDeterminant();
    this.generator = new (settings.generator === "uniform" ? UniformGenerator : HeatBathGenerator)(
      hamiltonian,
      settings.singleProbability,
    );
    this.child = new Int32Array(hamiltonian.width);
    this.isTruncated = settings.level < reference.length;
    this.referenceFock = reference.reduce((sum, mode) => sum + hamiltonian.fock[mode], 0);
  }

  load(words: Int32Array, start: number): void {
    const { occupied } = this.parent.load(words, start);
    if (!this.settings.quasiNewton) return;
    let sum = -this.referenceFock;
    for (let at = 0; at < occupied.length; at++) sum += this.hamiltonian.fock[occupied[at]];
    this.fockEnergy = sum;
  }

  /** The factor w on the steps of the parent, or of a determinant this far above it. */
  weight(rise = 0): number {
    const { quasiNewton } = this.settings;
    if (!quasiNewton) return 1;
    const energy = this.fockEnergy + rise;
    // The margin keeps a level at the threshold on one side of it, whichever way its energy was summed.
    return 1 / (energy < quasiNewton.threshold - 1e-9 ? quasiNewton.value : energy);
  }

  /** Adds the parent's part of Σ H_0j c_j, if it is one or two moves from the reference. */
  measure(re: number, im: number): void {
    const { hamiltonian, tally } = this;
    hamiltonian.between(hamiltonian.reference, 0, this.parent);
    tally.numerator += hamiltonian.re * re - hamiltonian.im * im;
    tally.numeratorImaginary += hamiltonian.re * im + hamiltonian.im * re;
  }

  /** Each attempt carries the amplitude `re` + i `im`. */
  attempt(attempts: number, re: number, im: number, flags: number): void {
    const { generator, parent, random, excitation } = this;
    this.tally.attempts += attempts;
    for (let attempt = 0; attempt < attempts; attempt++)
      if (generator.draw(parent, random, excitation)) this.follow(re, im, flags);
  }

  /** Spawns along the excitation that has been drawn. */
  follow(re: number, im: number, flags: number): void {
    const { child, excitation, hamiltonian } = this;
    const { i, a, j, b } = excitation;
    const { words } = this.parent;
    for (let at = 0; at < child.length; at++) child[at] = words[at];
    child[i >> 5] ^= 1 << i;
    child[a >> 5] ^= 1 << a;
    if (j >= 0) {
      child[j >> 5] ^= 1 << j;
      child[b >> 5] ^= 1 << b;
    }
    if (
      this.isTruncated &&
      levelBetween(child, 0, hamiltonian.reference, 0, child.length) > this.settings.level
    )
      return;
    const { fock } = hamiltonian;
    const step = this.settings.quasiNewton
      ? -this.timeStep * this.weight(fock[a] - fock[i] + (j < 0 ? 0 : fock[b] - fock[j]))
      : -this.timeStep;
    this.send(
      child,
      step * (excitation.re * re - excitation.im * im),
      step * (excitation.re * im + excitation.im * re),
      flags,
    );
  }

  /** Rounds an amplitude at random, to whole walkers or up to the cutoff, and sends what is left. */
  send(words: Int32Array, exactRe: number, exactIm: number, flags: number): void {
    const { random, tally, settings } = this;
    const size = sizeOf(exactRe, exactIm);
    if (size > tally.largestSpawn) tally.largestSpawn = size;
    let re = exactRe;
    let im = exactIm;
    if (!settings.realAmplitudes) {
      re = Math.floor(re + random.uniform());
      if (im !== 0) im = Math.floor(im + random.uniform());
      if (re === 0 && im === 0) return;
    } else if (size < settings.spawnCutoff) {
      if (random.uniform() * settings.spawnCutoff >= size) return;
      re *= settings.spawnCutoff / size;
      im *= settings.spawnCutoff / size;
    }
    tally.spawns++;
    this.population.spawn(words, (random.word() & ~3) | flags, re, im);
  }
}
