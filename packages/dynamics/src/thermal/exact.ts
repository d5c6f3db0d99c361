import { type ProgressOptions, reportProgress, requireMemory } from "@manybody/core";
import {
  type CsrMatrix,
  csrMatrix,
  expectation,
  hermitianEigenpairs,
  type Operator,
  toSparse,
} from "@manybody/linalg";
import { forEachEntry, Partition, submatrix } from "../blocks";
import type { Sample } from "./averages";

export function blocksOf(matrix: CsrMatrix): number[][] {
  const partition = new Partition(matrix.shape[0]);
  forEachEntry(matrix, (row, column) => partition.join(row, column));
  return partition.sets();
}

/** Each level as a sample of its own, at each inverse temperature. */
export function levelSamples(
  matrix: CsrMatrix,
  blocks: readonly number[][],
  observables: readonly Operator[],
  progress: ProgressOptions,
): (beta: number) => Sample[] {
  const largest = blocks.reduce((most, { length }) => Math.max(most, length), 0);
  requireMemory(
    (matrix.dtype === "real" ? 48 : 96) * largest ** 2,
    "Exact thermal averages",
    'Use the method "typicality".',
  );
  const matrices = observables.map(toSparse);
  let done = 0;
  const levels = blocks.flatMap((states) => {
    reportProgress(progress, "Diagonalising", done / matrix.shape[0]);
    done += states.length;
    const { values, vectors } = hermitianEigenpairs(csrMatrix(submatrix(matrix, states, states)).toDense(), {
      vectors: matrices.length > 0 ? undefined : 0,
    });
    const within = matrices.map((own) => csrMatrix(submatrix(own, states, states)));
    return values.map((energy, level) => ({
      energy,
      variance: 0,
      observables: within.map((own) => expectation(own, vectors[level]).re),
    }));
  });
  return (beta) => levels.map((level) => ({ ...level, logWeight: -beta * level.energy }));
}
