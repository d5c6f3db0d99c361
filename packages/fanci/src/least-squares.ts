// Levenberg and Marquardt's method. The damping also fixes the directions in which an ansatz does not change.

import { type ProgressOptions, reportProgress, type Tensor } from "@manybody/core";

export interface LeastSquaresOptions extends ProgressOptions {
  /** The bound on the norm of the objective, or failing that on the norm of its gradient. Default 1e-10. */
  readonly tolerance?: number;
  /** Default 500. */
  readonly maxIterations?: number;
}

function dot(a: Float64Array, b: Float64Array, length: number = a.length): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += a[at] * b[at];
  return sum;
}

/** Solves (A + damping) x = b by Cholesky's factorisation of the lower triangle. */
function solveDamped(triangle: readonly Float64Array[], damping: number, right: Float64Array): Float64Array {
  const factor = triangle.map((row) => row.slice());
  const x = right.slice();
  factor.forEach((row, at) => {
    for (let column = 0; column < at; column++)
      row[column] = (row[column] - dot(row, factor[column], column)) / factor[column][column];
    row[at] = Math.sqrt(row[at] + damping - dot(row, row, at));
    x[at] = (x[at] - dot(row, x, at)) / row[at];
  });
  for (let at = x.length - 1; at >= 0; at--) {
    x[at] /= factor[at][at];
    for (let other = 0; other < at; other++) x[other] -= factor[at][other] * x[at];
  }
  return x;
}

export function leastSquares(
  objective: (x: Float64Array) => Float64Array,
  jacobian: (x: Float64Array) => Tensor,
  start: Float64Array,
  options: LeastSquaresOptions,
): { x: Float64Array; residual: number; converged: boolean } {
  const { tolerance = 1e-10, maxIterations = 500 } = options;
  let [x, values, damping] = [start, objective(start), 1e-4];
  for (let step = 0; ; step++) {
    reportProgress(options, "Least squares", step / maxIterations);
    const residual = Math.sqrt(dot(values, values));
    if (residual <= tolerance || step === maxIterations)
      return { x, residual, converged: residual <= tolerance };
    const { data } = jacobian(x);
    const columns = Array.from(x, (_, column) => values.map((_value, row) => data[row * x.length + column]));
    const slope = Float64Array.from(columns, (column) => dot(column, values));
    const gradient = Math.sqrt(dot(slope, slope));
    if (gradient <= tolerance && gradient <= 1e-4 * residual) return { x, residual, converged: true };
    const triangle = columns.map((column, at) =>
      Float64Array.from(columns.slice(0, at + 1), (other) => dot(column, other)),
    );
    for (; ; damping *= 4) {
      // No step helps any more: this is a minimum as far as rounding can tell, unless the gradient says otherwise.
      if (damping > 1e12) return { x, residual, converged: gradient <= 1e-5 * residual };
      const change = solveDamped(triangle, damping, slope);
      const trial = x.map((value, at) => value - change[at]);
      const trialValues = objective(trial);
      if (!(Math.sqrt(dot(trialValues, trialValues)) < residual)) continue;
      [x, values, damping] = [trial, trialValues, Math.max(damping / 5, 1e-14)];
      break;
    }
  }
}
