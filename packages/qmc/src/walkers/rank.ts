// One rank's part of a run. Its methods are the commands that the first rank gives to all.

import type { Communicator } from "@manybody/core";
import { hashOf, levelBetween, mixed } from "../system/bits";
import type { SystemData } from "../system/data";
import { Hamiltonian } from "../system/hamiltonian";
import { Clusters } from "./clusters";
import { Core } from "./core";
import { FROM_CORE, FROM_INITIATOR, onGrid, Population, sizeOf } from "./population";
import { probe, type Rates } from "./probe";
import { type RankSettings, type Steps, Tally, type WalkerList } from "./settings";
import { Spawner } from "./spawner";
import { AMPLITUDE, CHANGE, DIAGONAL, IMAGINARY, IMAGINARY_CHANGE } from "./store";

export class Rank {
  private readonly population: Population;
  private readonly spawner: Spawner;
  private readonly clusters?: Clusters;
  private core?: Core;

  constructor(
    data: SystemData,
    private readonly settings: RankSettings,
    private readonly communicator: Communicator,
  ) {
    const hamiltonian = new Hamiltonian(data);
    this.population = new Population(hamiltonian.width, hamiltonian.isComplex, settings, communicator);
    this.spawner = new Spawner(hamiltonian, settings, this.population);
    if (settings.method === "ccmc")
      this.clusters = new Clusters(settings, this.population, this.spawner, communicator);
  }

  /** Every occupied determinant spawns, and then dies or clones. */
  private propagate({ timeStep, shift, energy }: Steps, firstSalt: number, secondSalt: number): void {
    const { spawner, population } = this;
    const { hamiltonian, random, tally } = spawner;
    const { store, width, isComplex, coreCount } = population;
    const { stride, offset, count } = store;
    const { initiatorThreshold, realAmplitudes, quasiNewton } = this.settings;
    // Quasi-Newton steps weigh H − E, and leave the population to a term of its own (Neufeld and Thom, 2020).
    const origin = quasiNewton ? energy : shift;
    const control = quasiNewton ? quasiNewton.populationControl * (energy - shift) : 0;
    for (let record = 0; record < count; record++) {
      const { values, words } = store;
      const at = record * stride + offset;
      const start = 2 * stride * record;
      const re = values[at + AMPLITUDE];
      const im = isComplex ? values[at + IMAGINARY] : 0;
      const size = sizeOf(re, im);
      if (size === 0) continue;
      spawner.load(words, start);
      random.start(hashOf(words, start, width, firstSalt), hashOf(words, start, width, secondSalt));
      const level = levelBetween(words, start, hamiltonian.reference, 0, width);
      if (level === 0) {
        tally.reference += re;
        tally.referenceImaginary += im;
      } else if (level <= 2) spawner.measure(re, im);

      if (Number.isNaN(values[at + DIAGONAL]))
        values[at + DIAGONAL] = hamiltonian.diagonal(spawner.parent.occupied);
      const rate = spawner.weight() * (values[at + DIAGONAL] - origin) + control;
      if (rate > tally.largestDiagonal) tally.largestDiagonal = rate;
      const factor = -timeStep * rate;
      values[at + CHANGE] += realAmplitudes
        ? onGrid(factor * re)
        : Math.floor(factor * re + random.uniform());
      if (isComplex)
        values[at + IMAGINARY_CHANGE] += realAmplitudes
          ? onGrid(factor * im)
          : Math.floor(factor * im + random.uniform());

      const attempts = size < 1.5 ? 1 : Math.floor(size + 0.5);
      const flags =
        record < coreCount
          ? FROM_CORE | FROM_INITIATOR
          : size > initiatorThreshold || level === 0
            ? FROM_INITIATOR
            : 0;
      spawner.attempt(attempts, re / attempts, im / attempts, flags);
    }
  }

  advance(steps: Steps): Tally {
    const {
      spawner,
      population,
      settings: { seed },
    } = this;
    const tally = new Tally();
    spawner.tally = tally;
    spawner.timeStep = steps.timeStep;
    const [low, high] = [mixed(seed | 0), mixed((Math.floor(seed / 2 ** 32) + 0x6a09e667) | 0)];
    for (let iteration = steps.iteration; iteration < steps.iteration + steps.cycles; iteration++) {
      const firstSalt = mixed(low ^ mixed((high + iteration) | 0));
      const secondSalt = mixed((mixed(~low ^ iteration) + high) | 0);
      population.beginCycle();
      this.core?.project(steps.timeStep);
      this.propagate(steps, firstSalt, secondSalt);
      spawner.random.start(mixed(secondSalt ^ this.communicator.rank), mixed(~firstSalt));
      this.clusters?.spawn(steps);
      population.endCycle(mixed((firstSalt + 3 * secondSalt) | 0), tally);
    }
    return tally;
  }

  load(list: WalkerList): void {
    this.population.load(list);
  }

  scale({ factor }: { factor: number }): void {
    this.population.scale(factor);
  }

  /** All walkers, or those that may be among the `most` largest. */
  list({ most }: { most?: number }): WalkerList {
    const all = this.population.list();
    if (most === undefined || most >= all.re.length) return all;
    const sizes = all.re.map((re, index) => sizeOf(re, all.im[index] ?? 0)).sort();
    return this.population.list(undefined, sizes[sizes.length - most]);
  }

  setCore({ words }: { words: Int32Array }): void {
    this.core = new Core(words, this.population, this.spawner, this.communicator);
  }

  probe(_: object): Rates {
    return probe(this.spawner, this.settings.level);
  }
}
