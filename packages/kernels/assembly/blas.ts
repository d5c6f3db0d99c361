/** C = A B by the system's BLAS, for row-major matrices. A is m × k and C is m × n, both without gaps. */
export declare function multiply(
  m: usize,
  n: usize,
  k: usize,
  a: usize,
  b: usize,
  strideOfB: usize,
  c: usize,
): void;
