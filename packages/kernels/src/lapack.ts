// Decompositions by the LAPACK within a system's BLAS. Matrices come and go as row-major parts: one array, or the real and
// the imaginary one. Each function returns nothing if there is no such library, or the matrix is too small to gain.

import { bindBlas } from "./blas";
import { blasFor } from "./find-blas";

type Parts = readonly Float64Array[];
type Routine = (...given: (number | string | ArrayBufferView)[]) => boolean;

/** The routine gets its workspace, then `after`, then its status. It returns whether it succeeded. */
function routineOf(
  name: string,
  work: number,
  before: number,
  after: readonly ArrayBufferView[] = [],
): Routine | undefined {
  const location = blasFor(work);
  if (!location) return undefined;
  let call: (...arrays: ArrayBufferView[]) => void;
  try {
    call = bindBlas(location).routine(`${name}_`, before + after.length + 3);
  } catch {
    return undefined;
  }
  return (...given) => {
    const arrays = given.map((value) =>
      typeof value === "number"
        ? Int32Array.of(value)
        : typeof value === "string"
          ? Uint8Array.of(value.charCodeAt(0), 0)
          : value,
    );
    const [size, status] = [new Float64Array(2), new Int32Array(1)];
    call(...arrays, size, Int32Array.of(-1), ...after, status);
    if (status[0] !== 0 || !(size[0] < 2 ** 30)) return false;
    call(...arrays, new Float64Array(2 * size[0] + 2), Int32Array.of(size[0]), ...after, status);
    return status[0] === 0;
  };
}

function toFortran(parts: Parts, rows: number, columns: number): Float64Array {
  const matrix = new Float64Array(parts.length * rows * columns);
  parts.forEach((part, which) => {
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++)
        matrix[parts.length * (column * rows + row) + which] = part[row * columns + column];
  });
  return matrix;
}

function fromFortran(matrix: Float64Array, partCount: number, rows: number, columns: number): Float64Array[] {
  return Array.from({ length: partCount }, (_, which) => {
    const part = new Float64Array(rows * columns);
    for (let row = 0; row < rows; row++)
      for (let column = 0; column < columns; column++)
        part[row * columns + column] = matrix[partCount * (column * rows + row) + which];
    return part;
  });
}

/** The Q of the thin decomposition in which R has no negative diagonal entry. */
export function lapackQr(parts: Parts, rows: number, columns: number): Float64Array[] | undefined {
  const rank = Math.min(rows, columns);
  const [factorize, form] = (parts.length === 1 ? ["dgeqrfp", "dorgqr"] : ["zgeqrfp", "zungqr"]).map(
    (name, at) => routineOf(name, rows * columns * rank, 5 + at),
  );
  if (!factorize || !form) return undefined;
  const [matrix, factors] = [toFortran(parts, rows, columns), new Float64Array(2 * rank)];
  return factorize(rows, rank, matrix, rows, factors) && form(rows, rank, rank, matrix, rows, factors)
    ? fromFortran(matrix, parts.length, rows, rank)
    : undefined;
}

/** The thin decomposition left · diag(values) · right. */
export function lapackSvd(
  parts: Parts,
  rows: number,
  columns: number,
): { left: Float64Array[]; values: number[]; right: Float64Array[] } | undefined {
  const rank = Math.min(rows, columns);
  const integers = new Int32Array(8 * rank);
  const after =
    parts.length === 1
      ? [integers]
      : [new Float64Array(rank * (7 * rank + 2 * Math.max(rows, columns) + 7)), integers];
  const decompose = routineOf(
    parts.length === 1 ? "dgesdd" : "zgesdd",
    10 * rows * columns * rank,
    10,
    after,
  );
  if (!decompose) return undefined;
  const [left, values, right] = [parts.length * rows * rank, rank, parts.length * rank * columns].map(
    (length) => new Float64Array(length),
  );
  if (!decompose("S", rows, columns, toFortran(parts, rows, columns), rows, values, left, rows, right, rank))
    return undefined;
  return {
    left: fromFortran(left, parts.length, rows, rank),
    values: [...values],
    right: fromFortran(right, parts.length, rank, columns),
  };
}
