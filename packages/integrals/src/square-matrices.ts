// Small dense real matrices, as lists of rows.

import { hermitianEigenpairs } from "@manybody/linalg";

export type Rows = Float64Array[];

export const zeros = (size: number): Rows => Array.from({ length: size }, () => new Float64Array(size));
export const transposed = (matrix: Rows): Rows =>
  matrix.map((row, at) => row.map((_, column) => matrix[column][at]));

export function times(...matrices: Rows[]): Rows {
  return matrices.reduce((left, right) =>
    left.map((row) => {
      const out = new Float64Array(row.length);
      row.forEach((value, inner) => {
        const other = right[inner];
        for (let at = 0; value !== 0 && at < out.length; at++) out[at] += value * other[at];
      });
      return out;
    }),
  );
}

export function mixed(matrices: readonly Rows[], weights: ArrayLike<number>): Rows {
  const out = zeros(matrices[0].length);
  matrices.forEach((matrix, which) => {
    for (const [at, row] of out.entries())
      for (let column = 0; column < row.length; column++) row[column] += weights[which] * matrix[at][column];
  });
  return out;
}

export const overlap = (a: Rows, b: Rows): number =>
  a.reduce((sum, row, at) => row.reduce((inner, value, column) => inner + value * b[at][column], sum), 0);

/** Of the symmetric part. The vectors are the rows. */
export function eigenpairs(matrix: Rows): { values: number[]; vectors: Rows } {
  return hermitianEigenpairs(mixed([matrix, transposed(matrix)], [0.5, 0.5])) as {
    values: number[];
    vectors: Rows;
  };
}

/** The projector on the first `count` rows. */
export function projector(vectors: Rows, count: number): Rows {
  const kept = vectors.map((row, at) => (at < count ? row : new Float64Array(row.length)));
  return times(transposed(kept), kept);
}
