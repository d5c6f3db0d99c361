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
function nearestDouble(head: number, tail: number, tailDigits: number, places: number): number {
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

const [STAR, PLUS, MINUS, POINT, ZERO, CARET, LETTER_D, LETTER_E] = [42, 43, 45, 46, 48, 94, 100, 101];
const HEAD_DIGITS = 9;
const LONGEST_NUMBER = 400;

const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

/** Reads numbers from ASCII bytes, with every exponent that programs write: 1e-3, 1D-03, 1*^-3, and Fortran's 1.0-100. */
export class DecimalScanner {
  /** The number last read. */
  value = 0;

  /** Returns where the finite number at `start` ends, or −1 if there is none. What follows it is the caller's to check. */
  scan(codes: Uint8Array, start: number, end: number): number {
    let at = start;
    const negative = codes[at] === MINUS;
    if (negative || codes[at] === PLUS) at++;
    let head = 0;
    let tail = 0;
    let digits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = codes[at] - ZERO;
      if (digit === POINT - ZERO && point < 0) point = digits;
      else if (digit < 0 || digit > 9) break;
      else if (digits++ < HEAD_DIGITS) head = 10 * head + digit;
      else tail = 10 * tail + digit;
    }
    if (digits === 0 || digits > LONGEST_NUMBER) return -1;
    const mantissaEnd = at;
    const next = at < end ? codes[at] : 0;
    let marked = true;
    if ((next | 32) === LETTER_E || (next | 32) === LETTER_D) at++;
    else if (next === STAR && codes[at + 1] === CARET) at += 2;
    else marked = false;
    let exponent = 0;
    if (marked || (point >= 0 && (next === MINUS || next === PLUS))) {
      const sign = codes[at];
      if (sign === MINUS || sign === PLUS) at++;
      const first = at;
      for (; at < end && isDigit(codes[at]); at++) exponent = 10 * exponent + codes[at] - ZERO;
      if (sign === MINUS) exponent = -exponent;
      if (marked && at === first) return -1;
      // Without a letter, the sign may instead start the next of two numbers that have run together.
      if (!marked && (at - first !== 3 || codes[at] === POINT)) {
        at = mantissaEnd;
        exponent = 0;
      }
    }
    const places = (point < 0 ? 0 : digits - point) - exponent;
    const tailDigits = digits > HEAD_DIGITS ? digits - HEAD_DIGITS : 0;
    let size: number;
    if (digits > 15 || places > 22 || places < -22) size = nearestDouble(head, tail, tailDigits, places);
    else if (places >= 0) size = (head * TENS[tailDigits] + tail) / TENS[places];
    else size = (head * TENS[tailDigits] + tail) * TENS[-places];
    if (Number.isNaN(size))
      size = Math.abs(Number(`${String.fromCharCode(...codes.subarray(start, mantissaEnd))}e${exponent}`));
    this.value = negative ? -size : size;
    return Number.isFinite(size) ? at : -1;
  }
}
