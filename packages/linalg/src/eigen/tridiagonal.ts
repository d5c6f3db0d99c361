// Eigenproblems of real symmetric tridiagonal matrices. `offDiagonal[i]` couples rows i and i + 1.

function rotateRows(upper: Float64Array, lower: Float64Array, cosine: number, sine: number): void {
  for (let at = 0; at < upper.length; at++) {
    const below = lower[at];
    lower[at] = sine * upper[at] + cosine * below;
    upper[at] = cosine * upper[at] - sine * below;
  }
}

/** √(a² + b²). `Math.hypot` is many times slower, so it is kept for where the squares leave the range. */
function length(a: number, b: number): number {
  const squared = a * a + b * b;
  return squared > 1e-280 && squared < 1e280 ? Math.sqrt(squared) : Math.hypot(a, b);
}

/**
 * All eigenvalues, ascending, and if asked the eigenvectors: the QL method with Wilkinson's shift. "ends" gives only
 * the first and the last entry of each.
 */
export function tridiagonalEigenpairs(
  diagonal: ArrayLike<number>,
  offDiagonal: ArrayLike<number>,
  wantsVectors: boolean | "ends",
): { values: number[]; vectors: Float64Array[] } {
  const size = diagonal.length;
  const d = Float64Array.from(diagonal);
  const e = Float64Array.from(d, (_, row) => (row + 1 < size ? offDiagonal[row] : 0));
  const negligible =
    (Number.EPSILON / 2) *
    d.reduce((most, value, row) => Math.max(most, Math.abs(value) + Math.abs(e[row])), 0);
  const vectors = Array.from({ length: wantsVectors ? size : 0 }, (_, row) =>
    wantsVectors === "ends"
      ? Float64Array.of(Number(row === 0), Number(row === size - 1))
      : new Float64Array(size).fill(1, row, row + 1),
  );

  for (let top = 0, sweeps = 0; top < size; ) {
    let bottom = top;
    while (Math.abs(e[bottom]) > negligible) bottom++;
    if (bottom === top) {
      top++;
      continue;
    }
    if (++sweeps > 60 * size) throw new Error("The QL iteration did not converge.");
    const slope = (d[top + 1] - d[top]) / (2 * e[top]);
    let pivot = d[bottom] - d[top] + e[top] / (slope + (slope < 0 ? -1 : 1) * length(slope, 1));
    let sine = 1;
    let cosine = 1;
    let moved = 0;
    let row = bottom - 1;
    for (; row >= top; row--) {
      const bulge = sine * e[row];
      const coupling = cosine * e[row];
      const radius = length(bulge, pivot);
      e[row + 1] = radius;
      if (radius === 0) break;
      sine = bulge / radius;
      cosine = pivot / radius;
      const lower = d[row + 1] - moved;
      const mixed = (d[row] - lower) * sine + 2 * cosine * coupling;
      moved = sine * mixed;
      d[row + 1] = lower + moved;
      pivot = cosine * mixed - coupling;
      if (wantsVectors) rotateRows(vectors[row], vectors[row + 1], cosine, sine);
    }
    d[row + 1] -= moved;
    if (row < top) e[top] = pivot;
    e[bottom] = 0;
  }
  const order = Array.from(d.keys()).sort((a, b) => d[a] - d[b]);
  return { values: order.map((at) => d[at]), vectors: wantsVectors ? order.map((at) => vectors[at]) : [] };
}

/**
 * The lowest eigenpair in linear time: bisection for the largest shift that leaves the matrix positive
 * definite, then inverse iteration with that shift's LDLᵀ factors.
 */
export function lowestTridiagonalPair(
  diagonal: readonly number[],
  offDiagonal: readonly number[],
): { value: number; vector: Float64Array } {
  const size = diagonal.length;
  const pivots = new Float64Array(size);
  const factorize = (shift: number): boolean => {
    for (let row = 0; row < size; row++) {
      const coupling = row > 0 ? offDiagonal[row - 1] : 0;
      pivots[row] = diagonal[row] - shift - (row > 0 ? coupling * (coupling / pivots[row - 1]) : 0);
      if (!(pivots[row] > 0)) return false;
    }
    return true;
  };
  let above = diagonal[0];
  let scale = 0;
  for (let row = 0; row < size; row++) {
    above = Math.min(above, diagonal[row]);
    scale = Math.max(scale, Math.abs(diagonal[row]) + (row > 0 ? 2 * Math.abs(offDiagonal[row - 1]) : 0));
  }
  const vector = new Float64Array(size).fill(1, 0, 1);
  if (size === 1 || scale === 0) return { value: above, vector };
  let below = -3 * scale;
  while (above - below > 2 * Number.EPSILON * scale) {
    const middle = (above + below) / 2;
    if (factorize(middle)) below = middle;
    else above = middle;
  }
  factorize(below - Number.EPSILON * scale);
  for (let round = 0; round < 3; round++) {
    for (let row = 1; row < size; row++)
      vector[row] -= (offDiagonal[row - 1] / pivots[row - 1]) * vector[row - 1];
    let squaredNorm = 0;
    for (let row = size - 1; row >= 0; row--) {
      // The factor `scale` keeps the entries in range whatever the unit of energy.
      vector[row] =
        (scale * vector[row] - (row + 1 < size ? offDiagonal[row] * vector[row + 1] : 0)) / pivots[row];
      squaredNorm += vector[row] ** 2;
    }
    for (let row = 0; row < size; row++) vector[row] /= Math.sqrt(squaredNorm);
  }
  return { value: (above + below) / 2, vector };
}
