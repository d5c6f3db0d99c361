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

// An enum's values are compiled into the loops, where a constant of a bundle would be loaded each time.
enum Code {
  Star = 42,
  Plus = 43,
  Minus = 45,
  Point = 46,
  Zero = 48,
  Caret = 94,
  D = 100,
  E = 101,
}

enum Digits {
  Head = 9,
  Exact = 15,
  Most = 400,
}

/** For the mantissas that a double does not hold exactly, and for large exponents. */
function longDecimal(
  codes: Uint8Array,
  start: number,
  end: number,
  places: number,
  exponent: number,
): number {
  let head = 0;
  let tail = 0;
  let digits = 0;
  for (let at = start; at < end; at++) {
    if (codes[at] === Code.Point) continue;
    if (digits++ < Digits.Head) head = 10 * head + (codes[at] - Code.Zero);
    else tail = 10 * tail + (codes[at] - Code.Zero);
  }
  const size = nearestDouble(head, tail, Math.max(0, digits - Digits.Head), places);
  return Number.isNaN(size)
    ? Number(`${String.fromCharCode(...codes.subarray(start, end))}e${exponent}`)
    : size;
}

/** Reads numbers from ASCII bytes, with every exponent that programs write: 1e-3, 1D-03, 1*^-3, and Fortran's 1.0-100. */
export class DecimalScanner {
  /** The number last read. */
  value: number = Number.NaN;
  private codes: Uint8Array | undefined;
  private view: DataView = new DataView(new ArrayBuffer(0));

  /** Returns where the finite number at `start` ends, or −1 if there is none. What follows it is the caller's to check. */
  scan(codes: Uint8Array, start: number, end: number): number {
    if (codes !== this.codes) {
      this.codes = codes;
      this.view = new DataView(codes.buffer, codes.byteOffset, codes.length);
    }
    // Signs come at random, so they are handled without branches.
    const isNegative = Number(codes[start] === Code.Minus);
    const first = start + (isNegative | Number(codes[start] === Code.Plus));
    let at = first;
    let mantissa = 0;
    let point = -1;
    for (; at < end && (codes[at] - Code.Zero) >>> 0 <= 9; at++)
      mantissa = 10 * mantissa + (codes[at] - Code.Zero);
    if (at < end && codes[at] === Code.Point) {
      point = at++;
      // Four digits at a time. A byte is a digit if neither it less "0" nor that plus 118 has its top bit set.
      for (const { view } = this; at + 4 <= end; at += 4) {
        const four = (view.getInt32(at, true) - 0x30303030) | 0;
        if (((four | (four + 0x76767676)) & 0x80808080) !== 0) break;
        const pairs = (Math.imul(four, 10) + (four >> 8)) & 0x00ff00ff;
        mantissa = 1e4 * mantissa + (100 * (pairs & 0xff) + (pairs >> 16));
      }
      for (; at < end && (codes[at] - Code.Zero) >>> 0 <= 9; at++)
        mantissa = 10 * mantissa + (codes[at] - Code.Zero);
    }
    const mantissaEnd = at;
    const digits = at - first - (point < 0 ? 0 : 1);
    if (digits === 0 || digits > Digits.Most) return -1;
    const next = at < end ? codes[at] : 0;
    if ((next | 32) === Code.E || (next | 32) === Code.D) at++;
    else if (next === Code.Star && codes[at + 1] === Code.Caret) at += 2;
    const marked = at > mantissaEnd;
    let exponent = 0;
    if (marked || (point >= 0 && (next === Code.Minus || next === Code.Plus))) {
      const isInverse = Number(codes[at] === Code.Minus);
      at += isInverse | Number(codes[at] === Code.Plus);
      const from = at;
      for (; at < end && (codes[at] - Code.Zero) >>> 0 <= 9; at++)
        exponent = Math.min(9999, 10 * exponent + codes[at] - Code.Zero);
      exponent = Math.imul(exponent, 1 - 2 * isInverse);
      if (marked && at === from) return -1;
      // Without a letter, the sign may instead start the next of two numbers that have run together.
      if (!marked && (at - from !== 3 || codes[at] === Code.Point)) {
        at = mantissaEnd;
        exponent = 0;
      }
    }
    const places = (point < 0 ? 0 : mantissaEnd - point - 1) - exponent;
    if (digits > Digits.Exact || places > 22 || places < -22) {
      mantissa = longDecimal(codes, first, mantissaEnd, places, exponent);
      if (!Number.isFinite(mantissa)) return -1;
    } else if (places >= 0) mantissa /= TENS[places];
    else mantissa *= TENS[-places];
    this.value = (1 - 2 * isNegative) * mantissa;
    return at;
  }
}
