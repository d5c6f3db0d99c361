// With every eigenvector known, any time costs the same.

import type { Complex, Vector } from "@manybody/core";
import { combine, hermitianEigenpairs, innerProducts, type Operator, zeroVector } from "@manybody/linalg";
import type { Budget, Visitor } from "./propagator";

const LARGEST_DENSE = 4096;
// In multiply-adds of the kernels: for a product's vector updates and calls, and for each cubed dimension of the eigensolver.
const WORK_PER_ELEMENT = 20;
const WORK_PER_CALL = 2e5;
const WORK_PER_CUBE = 25;

/** `action` is the width of the spectrum times the time, and about the number of products that Krylov spaces need. */
export function prefersDense(dimension: number, productWork: number, action: number): boolean {
  const perProduct = Math.min(productWork, dimension ** 2) + WORK_PER_ELEMENT * dimension + WORK_PER_CALL;
  return dimension <= LARGEST_DENSE && WORK_PER_CUBE * dimension ** 3 < (10 + action) * perProduct;
}

export function runDense(
  operator: Operator,
  factor: Complex,
  start: Vector,
  times: readonly number[],
  budget: Budget,
  visit: Visitor,
): void {
  const [dimension] = operator.shape;
  budget.report(0);
  const { values, vectors } = hermitianEigenpairs(operator.toDense());
  const shares = innerProducts(vectors, start);
  const sizes = shares.map(({ re, im }) => Math.hypot(re, im));
  // A share that is only rounding would outgrow the others in imaginary time.
  const noise = factor.re === 0 ? 0 : 1e-14 * Math.max(...sizes);
  const lowest = values[sizes.findIndex((size) => size > noise)];
  const state = zeroVector(dimension, "im" in start || factor.im !== 0 ? "complex" : operator.dtype);
  budget.products += dimension;
  budget.action += Math.max(-values[0], values[dimension - 1]) * (times.at(-1) ?? 0);
  times.forEach((time, index) => {
    budget.report(time);
    const coefficients = shares.map(({ re, im }, level) => {
      const size = sizes[level] > noise ? Math.exp(factor.re * (values[level] - lowest) * time) : 0;
      const [cosine, sine] = [Math.cos, Math.sin].map(
        (part) => size * part(factor.im * values[level] * time),
      );
      return { re: re * cosine - im * sine, im: re * sine + im * cosine };
    });
    const length = combine(state, vectors, coefficients);
    combine(state, [state], [1 / length]);
    visit(state, index, Math.log(length) + factor.re * lowest * time);
  });
}
