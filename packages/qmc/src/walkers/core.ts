// The semi-stochastic core: among its determinants the Hamiltonian is applied exactly (Petruzielo and others, 2012).

import type { Communicator } from "@manybody/core";
import { shareWithAll } from "../ranks/messages";
import { rowsAmong, type SparseRows } from "../system/listing";
import type { Kernel } from "./kernel";
import { AMPLITUDE, CHANGE, IMAGINARY, IMAGINARY_CHANGE, onGrid, type Population } from "./population";

function rowProduct(
  { rowStarts, columns }: SparseRows,
  values: Float64Array,
  row: number,
  vector: Float64Array,
): number {
  let sum = 0;
  for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++)
    sum += values[at] * vector[columns[at]];
  return sum;
}

/** Its determinants are each rank's first records, which stay even when they are empty. */
export class Core {
  private readonly rows: SparseRows;
  private readonly weights: Float64Array;
  /** For each rank, where its records stand in the whole core. */
  private readonly places: Int32Array[];
  /** The whole core's amplitudes: the real parts, and perhaps the imaginary ones. */
  private readonly parts: Float64Array[];

  constructor(
    words: Int32Array,
    private readonly kernel: Kernel,
    private readonly population: Population,
    private readonly communicator: Communicator,
  ) {
    const { hamiltonian, run } = kernel;
    const { width } = hamiltonian;
    const places: number[] = [];
    for (let place = 0; place < words.length / width; place++) {
      const record = run.recordFor(kernel.place(words, place * width));
      if (record >= 0) run.swap(record, places.push(place) - 1);
    }
    kernel.set({ coreCount: places.length });
    this.rows = rowsAmong(hamiltonian, words, places, false);
    this.weights = Float64Array.from(places, (place) => {
      run.loadParent(kernel.place(words, place * width));
      return run.stepWeight(false);
    });
    this.places = shareWithAll(communicator, Int32Array.from(places)).map((own) => own.slice());
    this.parts = Array.from(
      { length: hamiltonian.isComplex ? 2 : 1 },
      () => new Float64Array(words.length / width),
    );
  }

  private gather(offset: number, into: Float64Array): void {
    const {
      kernel: { doubles },
      population: { start, stride },
      places,
    } = this;
    const own = new Float64Array(this.weights.length);
    for (let record = 0; record < own.length; record++)
      own[record] = doubles[start + record * stride + offset];
    const all = new Int32Array(into.buffer);
    shareWithAll(this.communicator, new Int32Array(own.buffer)).forEach((part, rank) => {
      for (let at = 0; at < part.length; at++) all[2 * places[rank][at >> 1] + (at & 1)] = part[at];
    });
  }

  /** The off-diagonal part of a step. */
  project(timeStep: number): void {
    const {
      rows,
      weights,
      parts: [re, im],
      kernel: { doubles },
      population: { start, stride },
    } = this;
    this.gather(AMPLITUDE, re);
    if (im) this.gather(IMAGINARY, im);
    for (let row = 0; row < weights.length; row++) {
      const step = timeStep * weights[row];
      const at = start + row * stride;
      doubles[at + CHANGE] -= onGrid(
        step * (rowProduct(rows, rows.re, row, re) - (im ? rowProduct(rows, rows.im, row, im) : 0)),
      );
      if (im)
        doubles[at + IMAGINARY_CHANGE] -= onGrid(
          step * (rowProduct(rows, rows.re, row, im) + rowProduct(rows, rows.im, row, re)),
        );
    }
  }
}
