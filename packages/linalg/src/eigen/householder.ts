// Reduces a Hermitian matrix to a real tridiagonal one with Householder reflections, P = 1 − u u† with
// |u|² = 2 (Golub and Van Loan, Matrix Computations). Only the lower triangle is used, row by row.

import type { Vector } from "@manybody/core";

type Part = Float64Array;

export interface Tridiagonalized {
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
  /** Takes an eigenvector of the tridiagonal matrix to one of the original. */
  restore(vector: Float64Array): Vector;
}

/** p += scale · A u, where the `count` rows give the lower triangle and `mirror` · Aᵀ the upper. */
function addProduct(p: Part, scale: number, rows: Part[], mirror: number, u: Part, count: number): void {
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    const factor = scale * mirror * u[i];
    let sum = row[i] * u[i];
    for (let j = 0; j < i; j++) {
      sum += row[j] * u[j];
      p[j] += row[j] * factor;
    }
    p[i] += scale * sum;
  }
}

/** A −= a bᵀ + sign · b aᵀ on the lower triangle. */
function subtractOuter(rows: Part[], a: Part, b: Part, sign: number, count: number): void {
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    const first = a[i];
    const second = sign * b[i];
    for (let j = 0; j <= i; j++) row[j] -= first * b[j] + second * a[j];
  }
}

function dot(a: Part, b: Part, count: number): number {
  let sum = 0;
  for (let at = 0; at < count; at++) sum += a[at] * b[at];
  return sum;
}

function addScaled(out: Part, factor: number, x: Part, count: number): void {
  for (let at = 0; at < count; at++) out[at] += factor * x[at];
}

/** A ← P A P on the leading rows: with p = A u and q = p − (u†p / 2) u, A −= u q† + q u†. */
function reflectMatrix(re: Part[], im: Part[] | undefined, count: number): void {
  const u = re[count];
  const q = new Float64Array(count);
  addProduct(q, 1, re, 1, u, count);
  if (!im) {
    addScaled(q, -dot(u, q, count) / 2, u, count);
    subtractOuter(re, u, q, 1, count);
    return;
  }
  const uIm = im[count];
  const qIm = new Float64Array(count);
  addProduct(q, -1, im, -1, uIm, count);
  addProduct(qIm, 1, re, 1, uIm, count);
  addProduct(qIm, 1, im, -1, u, count);
  const half = (dot(u, q, count) + dot(uIm, qIm, count)) / 2;
  addScaled(q, -half, u, count);
  addScaled(qIm, -half, uIm, count);
  subtractOuter(re, u, q, 1, count);
  subtractOuter(re, uIm, qIm, 1, count);
  subtractOuter(im, uIm, q, -1, count);
  subtractOuter(im, qIm, u, -1, count);
}

/** Overwrites the rows with the reflections. The largest entry should be of order 1. */
export function tridiagonalize(re: Part[], im?: Part[]): Tridiagonalized {
  const size = re.length;
  const offDiagonal = new Float64Array(size);
  // The diagonal unitary matrix that makes the off-diagonal real.
  const phaseRe = new Float64Array(size).fill(1);
  const phaseIm = new Float64Array(size);
  for (let row = size - 1; row >= 1; row--) {
    // u starts as the column above the diagonal, which is the conjugate of the row.
    const u = re[row];
    const uIm = im?.[row];
    const last = row - 1;
    const length = Math.sqrt(dot(u, u, row) + (uIm ? dot(uIm, uIm, row) : 0));
    if (length < 1e-100) {
      u.fill(0, 0, row);
      uIm?.fill(0, 0, row);
      continue;
    }
    if (uIm) for (let at = 0; at < row; at++) uIm[at] = -uIm[at];
    const modulus = Math.hypot(u[last], uIm?.[last] ?? 0);
    const cosine = modulus > 1e-200 ? u[last] / modulus : 1;
    const sine = modulus > 1e-200 && uIm ? uIm[last] / modulus : 0;
    u[last] += cosine * length;
    if (uIm) uIm[last] += sine * length;
    const scale = 1 / Math.sqrt(length * (length + modulus));
    for (let at = 0; at < row; at++) {
      u[at] *= scale;
      if (uIm) uIm[at] *= scale;
    }
    reflectMatrix(re, im, row);
    offDiagonal[last] = -length;
    phaseRe[last] = cosine * phaseRe[row] - sine * phaseIm[row];
    phaseIm[last] = cosine * phaseIm[row] + sine * phaseRe[row];
  }

  function restore(vector: Float64Array): Vector {
    const x = vector.map((value, at) => value * phaseRe[at]);
    const xIm = im ? vector.map((value, at) => value * phaseIm[at]) : x;
    for (let row = 1; row < size; row++) {
      const u = re[row];
      const uIm = im?.[row];
      const overlap = dot(u, x, row) + (uIm ? dot(uIm, xIm, row) : 0);
      if (uIm) {
        const overlapIm = dot(u, xIm, row) - dot(uIm, x, row);
        addScaled(x, overlapIm, uIm, row);
        addScaled(xIm, -overlap, uIm, row);
        addScaled(xIm, -overlapIm, u, row);
      }
      addScaled(x, -overlap, u, row);
    }
    return im ? { re: x, im: xIm } : x;
  }

  return { diagonal: Float64Array.from(re, (row, at) => row[at]), offDiagonal, restore };
}
