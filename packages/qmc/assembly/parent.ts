// The determinant that spawns, and the rules of Slater and Condon for it.

import {
  bytes,
  copy,
  doubleAt,
  integerAt,
  isComplex,
  NUMERATOR,
  NUMERATOR_IMAGINARY,
  tally,
  wordOf,
} from "./basics";
import {
  electrons,
  fockAt,
  holesAt,
  isFermionic,
  modes,
  newtonThreshold,
  occupiedAt,
  oneBodyAt,
  oneBodyImaginaryAt,
  pairCount,
  pairsAt,
  parentAt,
  particlesAt,
  referenceAt,
  referenceEnergy,
  referenceFock,
  repulsionsAt,
  scatters,
  sites,
  twoBodyAt,
  twoBodyImaginaryAt,
} from "./layout";

/** The imaginary part of the element that was last returned. */
export let elementIm: f64 = 0;
/** Above the reference's. Only for quasi-Newton steps. */
export let parentFock: f64 = 0;

/** Lists the modes that one determinant has and another, if given, has not. */
function listModes(list: usize, has: usize, lacks: usize): void {
  let end = list;
  for (let at: usize = 0; at < bytes(); at += 8) {
    for (
      let word = load<u64>(has + at) & (lacks ? ~load<u64>(lacks + at) : ~u64(0));
      word !== 0;
      word &= word - 1
    ) {
      store<i32>(end, i32(ctz(word)) + i32(at << 3));
      end += 4;
    }
  }
}

export function loadParent(determinant: usize): void {
  copy(parentAt, determinant);
  let end = occupiedAt;
  for (let at: usize = 0; at < bytes(); at += 8) {
    for (let word = load<u64>(determinant + at); word !== 0; word &= word - 1) {
      store<i32>(end, i32(ctz(word)) + i32(at << 3));
      end += 4;
    }
  }
  if (newtonThreshold === 0) return;
  let sum = -referenceFock;
  for (let at = 0; at < electrons; at++) sum += doubleAt(fockAt, integerAt(occupiedAt, at));
  parentFock = sum;
}

export function listExcitation(): void {
  listModes(particlesAt, parentAt, referenceAt);
  listModes(holesAt, referenceAt, parentAt);
}

export function isOccupied(mode: i32): i32 {
  return i32(load<u64>(wordOf(parentAt, mode)) >> u64(mode)) & 1;
}

function countBelow(mode: i32): i32 {
  const last = wordOf(parentAt, mode);
  let count = popcnt(load<u64>(last) & ((u64(1) << u64(mode)) - 1));
  for (let at = parentAt; !SIMPLE && at < last; at += 8) count += popcnt(load<u64>(at));
  return i32(count);
}

function signOf(parity: i32): f64 {
  return f64(1 - 2 * (parity & i32(isFermionic)));
}

/** Of a† i on the parent. */
export function singleSign(a: i32, i: i32): f64 {
  return signOf(countBelow(a) ^ countBelow(i) ^ i32(i < a));
}

/** Of a† b† j i, with a < b and i < j. */
export function doubleSign(a: i32, b: i32, i: i32, j: i32): f64 {
  return signOf(
    countBelow(a) ^
      countBelow(b) ^
      countBelow(i) ^
      countBelow(j) ^
      1 ^
      i32(i < a) ^
      i32(j < a) ^
      i32(i < b) ^
      i32(j < b),
  );
}

/** ⟨ab||ij⟩ */
export function doubleElement(a: i32, b: i32, i: i32, j: i32): f64 {
  const stride = 2 * sites;
  const direct = integerAt(pairsAt, a * stride + i) * pairCount + integerAt(pairsAt, b * stride + j);
  const exchange = integerAt(pairsAt, a * stride + j) * pairCount + integerAt(pairsAt, b * stride + i);
  if (isComplex()) elementIm = doubleAt(twoBodyImaginaryAt, direct) - doubleAt(twoBodyImaginaryAt, exchange);
  return doubleAt(twoBodyAt, direct) - doubleAt(twoBodyAt, exchange);
}

export function singleElement(a: i32, i: i32): f64 {
  let re = doubleAt(oneBodyAt, 2 * sites * a + i);
  let im = isComplex() ? doubleAt(oneBodyImaginaryAt, 2 * sites * a + i) : 0;
  for (let at = 0; scatters && at < electrons; at++) {
    const q = integerAt(occupiedAt, at);
    re += doubleElement(a, q, i, q);
    if (isComplex()) im += elementIm;
  }
  elementIm = im;
  return re;
}

/** Above the reference's. */
export function parentDiagonal(): f64 {
  const occupied = occupiedAt;
  let value = -referenceEnergy;
  for (let at = 0; at < electrons; at++) {
    const row = repulsionsAt + (usize(integerAt(occupied, at) * modes) << 3);
    let sum: f64 = 0;
    for (let other = 0; other <= at; other++) sum += doubleAt(row, integerAt(occupied, other));
    value += sum;
  }
  return value;
}

/** Adds the part of Σ H_0j c_j of a parent at the excitation level 1 or 2. */
export function measure(level: i32, re: f64, im: f64): void {
  listExcitation();
  const a = integerAt(holesAt, 0);
  const i = integerAt(particlesAt, 0);
  const b = integerAt(holesAt, 1);
  const j = integerAt(particlesAt, 1);
  const sign = level === 1 ? singleSign(a, i) : doubleSign(a, b, i, j);
  const element = level === 1 ? singleElement(a, i) : doubleElement(a, b, i, j);
  tally(NUMERATOR, sign * (isComplex() ? element * re - elementIm * im : element * re));
  if (isComplex()) tally(NUMERATOR_IMAGINARY, sign * (element * im + elementIm * re));
}
