// Complex matrices as lists of rows of [re, im], with nothing clever.
import { seededRandom } from "@manybody/core";

export const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const conjugate = (a) => [a[0], -a[1]];
export const transposed = (m) => m[0].map((_, j) => m.map((row) => row[j]));
export const adjoint = (m) => transposed(m).map((row) => row.map(conjugate));
export const multiply = (m, x) =>
  m.map((row) => row.reduce((sum, a, j) => plus(sum, times(a, x[j])), [0, 0]));
export const kron = (a, b) => a.flatMap((u) => b.map((v) => u.flatMap((p) => v.map((q) => times(p, q)))));
export const pairs = (v) => Array.from(v.re ?? v, (re, i) => [re, v.im?.[i] ?? 0]);
export const split = (m) => ({ re: m.map((r) => r.map((a) => a[0])), im: m.map((r) => r.map((a) => a[1])) });
export const gap = (a, b) => {
  const [x, y] = [a.flat(2), b.flat(2)];
  return x.length === y.length ? x.reduce((most, v, i) => Math.max(most, Math.abs(v - y[i])), 0) : Number.NaN;
};

export function toVector(list, complex) {
  const re = Float64Array.from(list, (a) => a[0]);
  return complex ? { re, im: Float64Array.from(list, (a) => a[1]) } : re;
}

export function fromDense(dense) {
  const re = dense.re ?? dense;
  return Array.from({ length: re.shape[0] }, (_, i) =>
    Array.from({ length: re.shape[1] }, (_, j) => [re.get(i, j), dense.im?.get(i, j) ?? 0]),
  );
}

export function randomMatrix(seed, rows, columns, complex, density = 1) {
  const random = seededRandom(seed);
  const entry = () => (random() < density ? [random() - 0.5, complex ? random() - 0.5 : 0] : [0, 0]);
  return Array.from({ length: rows }, () => Array.from({ length: columns }, entry));
}

export function randomHermitian(seed, size, complex, density) {
  const m = randomMatrix(seed, size, size, complex, density);
  return m.map((row, i) => row.map((a, j) => plus(a, conjugate(m[j][i]))));
}
