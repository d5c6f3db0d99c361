import { checkSparseRows, type SparseRows } from "./product";

// The lanes of this many columns stay in the fastest caches while every row takes its share of them.
const PANEL_COLUMNS = 128;

/** A sparse matrix cut into panels of columns. A run is the entries of one row in one panel. */
export interface Panels {
  /** Each run's row, and the end of its entries. */
  readonly runs: Uint32Array;
  readonly columnIndices: Uint32Array;
  readonly values: Float64Array;
}

export function panelsOf(matrix: SparseRows): Panels {
  checkSparseRows(matrix);
  const {
    shape: [rows, columns],
    rowStarts,
    columnIndices: given,
    values: givenValues,
  } = matrix;
  const ends = new Uint32Array(Math.ceil(columns / PANEL_COLUMNS) * rows + 1);
  const runOf = (row: number, entry: number): number => ((given[entry] / PANEL_COLUMNS) | 0) * rows + row;
  for (let row = 0; row < rows; row++)
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) ends[runOf(row, entry) + 1]++;
  const runs: number[] = [];
  for (let run = 1; run < ends.length; run++) {
    if (ends[run] > 0) runs.push((run - 1) % rows, ends[run] + ends[run - 1]);
    ends[run] += ends[run - 1];
  }
  const columnIndices = new Uint32Array(given.length);
  const values = new Float64Array(given.length);
  for (let row = 0; row < rows; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const at = ends[runOf(row, entry)]++;
      columnIndices[at] = given[entry];
      values[at] = givenValues[entry];
    }
  }
  return { runs: Uint32Array.from(runs), columnIndices, values };
}
