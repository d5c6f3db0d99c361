/** C = factor · A B + keep · C by the system's BLAS, for row-major matrices. */
export declare function multiply(
  transposesA: bool,
  transposesB: bool,
  m: usize,
  n: usize,
  k: usize,
  factor: f64,
  a: usize,
  strideOfA: usize,
  b: usize,
  strideOfB: usize,
  keep: f64,
  c: usize,
  strideOfC: usize,
): void;
