// Decimal digits to the nearest double, in double-double arithmetic (Dekker, Numer. Math. 18, 224). `Number` needs
// a string of its own for each value, and takes several times as long on 17 digits.

const SPLITTER = 2 ** 27 + 1;
const TENS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** a · b − product, exactly. */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** (head · 10^tailDigits + tail) / 10^places, for whole numbers of up to 15 digits. NaN where the rounding is in doubt. */
export function nearestDouble(head: number, tail: number, tailDigits: number, places: number): number {
  if (places < 0 || places > 44 || tailDigits > 15) return Number.NaN;
  const shifted = head * TENS[tailDigits];
  let high = shifted + tail;
  let low = tail - (high - shifted) + productError(head, TENS[tailDigits], shifted);
  for (let left = places; left > 0; left -= 22) {
    const divisor = TENS[Math.min(left, 22)];
    const quotient = high / divisor;
    const product = quotient * divisor;
    low = (high - product - productError(quotient, divisor, product) + low) / divisor;
    high = quotient;
  }
  const value = high + low * (1 + 1e-9);
  return value === high + low * (1 - 1e-9) ? value : Number.NaN;
}
