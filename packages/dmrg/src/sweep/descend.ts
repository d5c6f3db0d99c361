// A few steps of Davidson's method from a good guess. Unlike the general solvers it stops at a relative gain, since the
// environments are about to change anyway.

import { type Complex, realPart, type Vector } from "@manybody/core";
import {
  combine,
  hermitianEigenpairs,
  innerProducts,
  lowestEigenpairs,
  type OperatorLike,
  orthogonalize,
  partsOf,
  type Workspace,
  workVectors,
} from "@manybody/linalg";
import { dtypeOf, normalize } from "../tensors/tensor";

export interface Descent {
  multiply(x: Vector, y: Vector): void;
  readonly diagonal: Float64Array;
  /** A typical matrix element. */
  readonly scale: number;
}

// It ends when the residual has fallen by this factor, or is this small relative to the scale.
const GAIN = 0.2;
const SMALL_RESIDUAL = 1e-7;
// Short vectors cost little beside the work on their environments.
const SHORT = 3000;
export const MOST_PRODUCTS = { short: 24, long: 8 };
// Of the scale.
const LEAST_DENOMINATOR = 0.3;

/** A positive preconditioner, so that each step descends. */
function precondition(vector: Vector, diagonal: Float64Array, energy: number, least: number): void {
  for (const part of partsOf(vector))
    for (let at = 0; at < part.length; at++) part[at] /= Math.abs(diagonal[at] - energy) + least;
}

/** Improves `x` in place, and returns its energy. */
export function descend(x: Vector, { multiply, diagonal, scale }: Descent, workspace: Workspace): number {
  const [{ length }, dtype] = [realPart(x), dtypeOf(x)];
  const most = Math.min(length, length < SHORT ? MOST_PRODUCTS.short : MOST_PRODUCTS.long);
  const all = workVectors(workspace, 2 * most, length, dtype);
  const [basis, images] = [[x, ...all.slice(most + 1)], all.slice(0, most)];
  const columns: Complex[][] = [];
  let goal = 0;
  normalize(x);
  for (let size = 1; ; size++) {
    const [known, next] = [basis.slice(0, size), basis[size]];
    multiply(basis[size - 1], images[size - 1]);
    columns.push(innerProducts(known, images[size - 1]));
    const [re, im] = (["re", "im"] as const).map((part) =>
      columns.map((_, row) =>
        columns.map((_own, column) =>
          row < column
            ? columns[column][row][part]
            : part === "re"
              ? columns[row][column].re
              : row === column
                ? 0
                : -columns[row][column].im,
        ),
      ),
    );
    const {
      values: [energy],
      vectors: [ritz],
    } = hermitianEigenpairs(dtype === "real" ? re : { re, im }, { vectors: 1 });
    const weights = (factor: number): Complex[] =>
      Array.from(realPart(ritz), (value, at) => ({
        re: factor * value,
        im: "im" in ritz ? factor * ritz.im[at] : 0,
      }));
    if (size < most) {
      const residual = combine(
        next,
        [...images.slice(0, size), ...known],
        [...weights(1), ...weights(-energy)],
      );
      goal ||= Math.max(SMALL_RESIDUAL * scale, (length < SHORT ? GAIN ** 2 : GAIN) * residual);
      if (residual > goal) {
        precondition(next, diagonal, energy, LEAST_DENOMINATOR * scale);
        combine(next, [next], [1 / orthogonalize(next, known)]);
        continue;
      }
    }
    combine(x, known, weights(1));
    return energy;
  }
}

const FRESH_SEARCH = { longest: 30_000, products: 60, tolerance: 1e-3 };

/**
 * Descent keeps every symmetry that the state has fallen into, such as an irrep that is no charge. So where it is cheap,
 * a search from a fresh start may replace `x`. Returns the energy of whichever is lower.
 */
export function escapeUpperLevel(
  x: Vector,
  energy: number,
  { multiply, diagonal, scale }: Descent,
  random: () => number,
): number {
  const { length } = diagonal;
  if (length > FRESH_SEARCH.longest) return energy;
  function apply(from: Vector, to: Vector): Vector {
    multiply(from, to);
    return to;
  }
  const operator = {
    shape: [length, length],
    dtype: dtypeOf(x),
    apply,
    diagonal: () => diagonal,
  } as OperatorLike;
  const tolerance = FRESH_SEARCH.tolerance * scale;
  const {
    values: [lowest],
    vectors,
  } = lowestEigenpairs(operator, {
    tolerance,
    maxProducts: FRESH_SEARCH.products,
    seed: Math.floor(2 ** 20 * random()),
  });
  if (!(lowest < energy - SMALL_RESIDUAL * scale)) return energy;
  combine(x, vectors, [1]);
  return lowest;
}
