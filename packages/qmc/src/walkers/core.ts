// The semi-stochastic core: among its determinants the Hamiltonian is applied exactly (Petruzielo and others, 2012).

import type { Communicator } from "@manybody/core";
import { shareWithAll } from "../ranks/messages";
import { rowsAmong, type SparseRows } from "../system/listing";
import { onGrid, type Population } from "./population";
import type { Spawner } from "./spawner";
import { AMPLITUDE, CHANGE, IMAGINARY, IMAGINARY_CHANGE } from "./store";

export class Core {
  private readonly rows: SparseRows;
  private readonly weights: Float64Array;
  /** For each rank, where its records stand in the whole core. */
  private readonly places: Int32Array[];
  /** Real and imaginary parts side by side: this rank's, and those of the whole core. */
  private readonly own: Float64Array;
  private readonly all: Float64Array;

  constructor(
    words: Int32Array,
    private readonly population: Population,
    spawner: Spawner,
    private readonly communicator: Communicator,
  ) {
    const { width, store } = population;
    const places: number[] = [];
    for (let place = 0; place < words.length / width; place++) {
      const record = population.recordFor(words, place * width);
      if (record >= 0) store.swap(record, places.push(place) - 1);
    }
    population.coreCount = places.length;
    this.rows = rowsAmong(spawner.hamiltonian, words, places, false);
    this.weights = Float64Array.from(places, (place) => {
      spawner.load(words, place * width);
      return spawner.weight();
    });
    this.places = shareWithAll(communicator, Int32Array.from(places)).map((own) => own.slice());
    this.own = new Float64Array(2 * places.length);
    this.all = new Float64Array((2 * words.length) / width);
  }

  private gather(): void {
    const { own, places } = this;
    const {
      store: { values, stride, offset },
      isComplex,
    } = this.population;
    for (let record = 0; 2 * record < own.length; record++) {
      own[2 * record] = values[record * stride + offset + AMPLITUDE];
      if (isComplex) own[2 * record + 1] = values[record * stride + offset + IMAGINARY];
    }
    const all = new Int32Array(this.all.buffer);
    shareWithAll(this.communicator, new Int32Array(own.buffer)).forEach((part, rank) => {
      for (let at = 0; at < part.length; at++) all[4 * places[rank][at >> 2] + (at & 3)] = part[at];
    });
  }

  /** The off-diagonal part of a step. */
  project(timeStep: number): void {
    this.gather();
    const { all, weights } = this;
    const { rowStarts, columns, re, im } = this.rows;
    const {
      store: { values, stride, offset },
      isComplex,
    } = this.population;
    for (let record = 0; record < weights.length; record++) {
      const end = rowStarts[record + 1];
      let real = 0;
      let imaginary = 0;
      for (let at = rowStarts[record]; at < end; at++) real += re[at] * all[2 * columns[at]];
      for (let at = rowStarts[record]; isComplex && at < end; at++) {
        real -= im[at] * all[2 * columns[at] + 1];
        imaginary += re[at] * all[2 * columns[at] + 1] + im[at] * all[2 * columns[at]];
      }
      values[record * stride + offset + CHANGE] -= onGrid(timeStep * weights[record] * real);
      if (isComplex)
        values[record * stride + offset + IMAGINARY_CHANGE] -= onGrid(timeStep * weights[record] * imaginary);
    }
  }
}
