// SplitMix64 (Steele, Lea and Flood, 2014). Any state starts a good stream, so each determinant gets its own in each step.
// Its fate then depends neither on the rank that holds it nor on the order of the list.

import { bytes } from "./basics";

let state: u64 = 0;

export function mixed(value: u64): u64 {
  let bits = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

export function hashOf(determinant: usize, salt: u64): u64 {
  let hash = mixed(salt ^ load<u64>(determinant));
  for (let at: usize = 8; !SIMPLE && at < bytes(); at += 8) hash = mixed(hash ^ load<u64>(determinant + at));
  return hash;
}

/** Different for each seed, iteration and purpose. */
export function saltOf(seed: f64, iteration: f64, purpose: i32): u64 {
  return mixed(mixed(mixed(reinterpret<u64>(seed) + 1) + u64(iteration)) + u64(purpose));
}

export function setRandom(value: u64): void {
  state = value;
}

export function startRandom(seed: f64, iteration: f64, purpose: i32): void {
  state = saltOf(seed, iteration, purpose);
}

export function randomBits(): u64 {
  state += 0x9e3779b97f4a7c15;
  return mixed(state);
}

/** In [0, 1). */
export function unitOf(bits: u32): f64 {
  return f64(bits) * 2.3283064365386963e-10;
}

export function uniform(): f64 {
  return unitOf(u32(randomBits()));
}

export function below(count: i32): i32 {
  return i32((u64(u32(randomBits())) * u64(count)) >> 32);
}
