// A Kronecker product costs a few passes over a vector, and orthogonalising against a Lanczos basis
// costs dozens. Running Lanczos on a Chebyshev polynomial of the operator takes several products a
// step, and so needs far fewer steps.

import type { Vector } from "@manybody/core";
import { combine, innerProduct, partsOf } from "../vectors";
import type { Search } from "./search";
import { basisSize, type Transform } from "./thick-restart";
import { tridiagonalEigenpairs } from "./tridiagonal";
import { Recurrence } from "./two-pass";

const SMALLEST_DIMENSION = 10_000;
const HIGHEST_DEGREE = 9;
// The work of orthogonalising one element against one basis vector, in the kernels' multiply-adds.
const WORK_PER_BASIS_ELEMENT = 4;
// The damped interval starts at least this share of the spectrum above the wanted eigenvalues.
const MARGIN = 0.004;

/** An interval from above the wanted eigenvalues to about the top of the spectrum, from a short Lanczos run. */
function dampedInterval(search: Search, [start, ...work]: readonly Vector[]): [number, number] | undefined {
  const { count } = search.settings;
  search.draw(start, []);
  const recurrence = new Recurrence(search, start, work, []);
  const { alphas, betas } = recurrence;
  while (alphas.length < 40 + 6 * count) {
    recurrence.advance();
    search.report("Lanczos", 0);
    // Once a Ritz value has converged, copies of it appear, and the k-th no longer bounds the k-th eigenvalue.
    if (recurrence.lowest().residual <= 1e-5 * Math.max(...betas) + search.noise) break;
  }
  if (alphas.length < 3 * count) return undefined;
  const { values } = tridiagonalEigenpairs(alphas, betas, false);
  const width = values[values.length - 1] - values[0];
  return [values[count - 1] + MARGIN * width, values[0] + 1.01 * width];
}

/** The filter, where it pays. `vectors` are three: the first is kept as work space, the others are free. */
export function chebyshevFilter(search: Search, vectors: readonly Vector[]): Transform | undefined {
  const [spare] = vectors;
  const parts = partsOf(spare);
  const orthogonalization =
    WORK_PER_BASIS_ELEMENT * basisSize(search.settings.count) * parts.length ** 2 * parts[0].length;
  // An odd degree sends the wanted end down, and anything above the interval harmlessly up.
  const degree = Math.min(HIGHEST_DEGREE, Math.floor((1.5 * orthogonalization) / search.product.work) | 1);
  if (parts[0].length < SMALLEST_DIMENSION || degree < 3) return undefined;
  const interval = dampedInterval(search, vectors);
  if (!interval) return undefined;
  const centre = (interval[0] + interval[1]) / 2;
  const radius = (interval[1] - interval[0]) / 2;
  return {
    apply(x: Vector, y: Vector): number {
      // T₁ = z and T_{n+1} = 2 z T_n − T_{n−1}: odd degrees are built in y, even ones in `spare`.
      search.multiply(x, y, { scale: 1 / radius, shift: -centre / radius });
      combine(spare, [x], [1]);
      const factors = { scale: 2 / radius, shift: (-2 * centre) / radius, keep: -1 };
      for (let reached = 1; reached < degree; reached += 2) {
        search.multiply(y, spare, factors);
        search.multiply(spare, y, factors);
      }
      return innerProduct(x, y).re;
    },
    // The damped eigenvalues lie at least |value| − 1 away in the filter, and about the width in the operator.
    residual: (value, residual) =>
      value < -1 ? (2 * radius * residual) / (-1 - value) : Number.POSITIVE_INFINITY,
    observe: () => undefined,
  };
}
