// Plain dense complex matrices, as lists of rows of [re, im].

import { seededRandom } from "@manybody/core";
import { csrFromDense } from "@manybody/linalg";

export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
export const plus = ([a, b], [c, d]) => [a + c, b + d];
export const total = (values) => values.reduce(plus, [0, 0]);
export const matrix = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
export const identity = (size) => matrix(size, (i, j) => [Number(i === j), 0]);
export const dagger = (A) => matrix(A.length, (i, j) => [A[j][i][0], -A[j][i][1]]);
export const product = (...all) =>
  all.reduce((A, B) => matrix(A.length, (i, j) => total(A.map((_, k) => times(A[i][k], B[k][j])))));
/** Σ factor · matrix */
export const mix = (...terms) =>
  matrix(terms[0][1].length, (i, j) =>
    total(terms.map(([factor, A]) => times([factor].flat().concat(0), A[i][j]))),
  );
export const apply = (A, x) => A.map((row) => total(row.map((entry, k) => times(entry, x[k]))));
export const dot = (x, y) => total(x.map(([re, im], k) => times([re, -im], y[k])));
export const trace = (A) => total(A.map((row, k) => row[k]));

export function exponential(A) {
  const small = mix([2 ** -12, A]);
  // The identity is kept apart, so that squaring loses no digits.
  let [term, rest] = [small, small];
  for (let order = 2; order < 12; order++) {
    term = mix([1 / order, product(term, small)]);
    rest = mix([1, rest], [1, term]);
  }
  for (let round = 0; round < 12; round++) rest = mix([2, rest], [1, product(rest, rest)]);
  return mix([1, rest], [1, identity(A.length)]);
}

/** The classical Runge-Kutta method, on matrices. */
export function rungeKutta(slope, start, end, steps) {
  let state = start;
  const h = end / steps;
  for (let step = 0; step < steps; step++) {
    const a = slope(state, step * h);
    const b = slope(mix([1, state], [h / 2, a]), (step + 0.5) * h);
    const c = slope(mix([1, state], [h / 2, b]), (step + 0.5) * h);
    const d = slope(mix([1, state], [h, c]), (step + 1) * h);
    state = mix([1, state], [h / 6, a], [h / 3, b], [h / 3, c], [h / 6, d]);
  }
  return state;
}

export function randomMatrix(size, seed, { complex = true, hermitian = true } = {}) {
  const random = seededRandom(seed);
  const A = matrix(size, () => [random() - 0.5, complex ? random() - 0.5 : 0]);
  return hermitian ? mix([1, A], [1, dagger(A)]) : A;
}

export function randomState(size, seed, complex = true) {
  const [row] = randomMatrix(size, seed + 77, { complex, hermitian: false });
  const length = Math.sqrt(dot(row, row)[0]);
  return row.map(([re, im]) => [re / length, im / length]);
}

export const operatorOf = (A) =>
  csrFromDense({ re: A.map((row) => row.map(([re]) => re)), im: A.map((row) => row.map(([, im]) => im)) });
export const vectorOf = (x) =>
  x.some(([, im]) => im)
    ? { re: Float64Array.from(x, ([re]) => re), im: Float64Array.from(x, ([, im]) => im) }
    : Float64Array.from(x, ([re]) => re);
export const listOf = (vector) => Array.from(vector.re ?? vector, (re, at) => [re, vector.im?.[at] ?? 0]);
export const rowsOf = (dense) =>
  matrix((dense.re ?? dense).shape[0], (i, j) => [(dense.re ?? dense).get(i, j), dense.im?.get(i, j) ?? 0]);
export const distance = (a, b) => Math.hypot(...a.flat(3).map((value, at) => value - b.flat(3)[at]));
export const range = (from, to, count) =>
  Array.from({ length: count }, (_, at) => from + ((to - from) * at) / (count - 1));
