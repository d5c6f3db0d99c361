/** n choose k, exact up to 2⁵³ / n, and 0 outside the range. */
export function binomial(n: number, k: number): number {
  let value = k >= 0 && k <= n ? 1 : 0;
  for (let step = 1; step <= Math.min(k, n - k); step++) value = Math.round((value * (n - step + 1)) / step);
  return value;
}
