import { hasImaginary, tallyAt, wordCount } from "./layout";

export const NUMERATOR = 0;
export const NUMERATOR_IMAGINARY = 1;
export const REFERENCE = 2;
export const REFERENCE_IMAGINARY = 3;
export const ATTEMPTS = 4;
export const SPAWNS = 5;
export const POPULATION = 6;
export const LARGEST_SPAWN = 9;
export const LARGEST_DIAGONAL = 10;

/** Of a determinant. */
export function bytes(): usize {
  return SIMPLE ? 8 : usize(wordCount) << 3;
}

export function isComplex(): bool {
  return SIMPLE ? false : hasImaginary;
}

export function integerAt(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

export function doubleAt(array: usize, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3));
}

export function increase(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

export function tally(entry: usize, value: f64): void {
  increase(tallyAt + (entry << 3), value);
}

export function noteLargest(entry: usize, value: f64): void {
  if (value > load<f64>(tallyAt + (entry << 3))) store<f64>(tallyAt + (entry << 3), value);
}

export function sizeOf(re: f64, im: f64): f64 {
  return isComplex() ? sqrt(re * re + im * im) : abs(re);
}

/** Rounds to a multiple of 2⁻²⁴. Sums of such are exact, and so do not depend on their order. */
export function onGrid(value: f64): f64 {
  return nearest(value * 16777216) * 5.9604644775390625e-8;
}

/** The word of a determinant that holds a mode. A shift takes its count modulo 64. */
export function wordOf(determinant: usize, mode: i32): usize {
  return SIMPLE ? determinant : determinant + (usize(mode >> 6) << 3);
}

export function toggle(determinant: usize, mode: i32): void {
  const at = wordOf(determinant, mode);
  store<u64>(at, load<u64>(at) ^ (u64(1) << u64(mode)));
}

export function copy(target: usize, source: usize): void {
  store<u64>(target, load<u64>(source));
  for (let at: usize = 8; !SIMPLE && at < bytes(); at += 8) store<u64>(target + at, load<u64>(source + at));
}

/** How many particles have moved between two determinants. */
export function levelBetween(first: usize, second: usize): i32 {
  let moved = popcnt(load<u64>(first) ^ load<u64>(second));
  for (let at: usize = 8; !SIMPLE && at < bytes(); at += 8)
    moved += popcnt(load<u64>(first + at) ^ load<u64>(second + at));
  return i32(moved >> 1);
}

export function isSame(first: usize, second: usize): bool {
  let difference = load<u64>(first) ^ load<u64>(second);
  for (let at: usize = 8; !SIMPLE && at < bytes(); at += 8)
    difference |= load<u64>(first + at) ^ load<u64>(second + at);
  return difference === 0;
}
