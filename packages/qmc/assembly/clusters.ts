// Draws products of excitors. The scratch space holds all ranks' excitors, then their order by level and their running sums.

import { ATTEMPTS, bytes, copy, doubleAt, integerAt, isComplex, levelBetween, sizeOf, tally } from "./basics";
import { draw, setDouble } from "./draw";
import {
  changedAt,
  holesAt,
  initiatorThreshold,
  isFermionic,
  level,
  levelStartsAt,
  levelsAt,
  particlesAt,
  referenceAt,
  scratchAt,
  sites,
  timeStep,
} from "./layout";
import { listExcitation, loadParent, measure, parentDiagonal } from "./parent";
import { FROM_INITIATOR } from "./population";
import { below, uniform } from "./random";
import { follow, send, stepWeight } from "./spawn";
import { AMPLITUDE, count, IMAGINARY, recordAt } from "./store";

let sumsAt: usize = 0;
let orderAt: usize = 0;
/** Of the cluster that has been drawn. */
let clusterRe: f64 = 0;
let clusterIm: f64 = 0;
let clusterFlags: u32 = 0;

/** A determinant, and the real and imaginary part of its amplitude. */
function excitorAt(index: i32): usize {
  return scratchAt + usize(index) * (bytes() + 16);
}

function sizeOfExcitor(excitor: usize): f64 {
  return sizeOf(load<f64>(excitor + bytes()), load<f64>(excitor + bytes(), 8));
}

/** Writes this rank's own, and returns their number. */
export function packExcitors(): i32 {
  let kept = 0;
  for (let record = 0; record < count; record++) {
    const excitor = excitorAt(kept);
    copy(excitor, recordAt(record));
    store<f64>(excitor + bytes(), load<f64>(recordAt(record) + bytes() + AMPLITUDE));
    store<f64>(excitor + bytes(), isComplex() ? load<f64>(recordAt(record) + bytes() + IMAGINARY) : 0, 8);
    kept += i32(sizeOfExcitor(excitor) > 0);
  }
  return kept;
}

/** Returns the address of the reference's amplitude, or 0 if that is gone. */
export function sortExcitors(all: i32): usize {
  sumsAt = excitorAt(all);
  orderAt = sumsAt + (usize(all) << 3);
  // Counted two places on, and used as cursors one place on, the counts end up as the levels' starts.
  const cursors = levelStartsAt + 4;
  memory.fill(levelStartsAt, 0, usize(level + 3) << 2);
  for (let index = 0; index < all; index++) {
    const at = cursors + (usize(levelBetween(excitorAt(index), referenceAt) + 1) << 2);
    store<i32>(at, load<i32>(at) + 1);
  }
  for (let own = 1; own <= level; own++)
    store<i32>(cursors + (usize(own) << 2), integerAt(cursors, own) + integerAt(cursors, own - 1));
  for (let index = 0; index < all; index++) {
    const at = cursors + (usize(levelBetween(excitorAt(index), referenceAt)) << 2);
    store<u32>(orderAt + (usize(load<i32>(at)) << 2), excitorAt(index));
    store<i32>(at, load<i32>(at) + 1);
  }
  for (let own = 0; own <= level; own++) {
    let sum: f64 = 0;
    for (let at = integerAt(levelStartsAt, own); at < integerAt(levelStartsAt, own + 1); at++) {
      sum += sizeOfExcitor(usize(integerAt(orderAt, at)));
      store<f64>(sumsAt + (usize(at) << 3), sum);
    }
  }
  return integerAt(levelStartsAt, 1) > 0 ? usize(integerAt(orderAt, 0)) + bytes() : 0;
}

/** Σ|t| over one level. */
export function levelTotal(own: i32): f64 {
  const end = integerAt(levelStartsAt, own + 1);
  return end > integerAt(levelStartsAt, own) ? doubleAt(sumsAt, end - 1) : 0;
}

function pick(own: i32, share: f64): usize {
  let low = integerAt(levelStartsAt, own);
  let length = integerAt(levelStartsAt, own + 1) - low;
  const position = share * doubleAt(sumsAt, low + length - 1);
  while (length > 1) {
    const half = length >> 1;
    low += half & -i32(doubleAt(sumsAt, low + half - 1) <= position);
    length -= half;
  }
  return usize(integerAt(orderAt, low));
}

/** Bit m of the result tells whether an odd number of this word's bits lie below m. */
function parityBelow(word: u64): u64 {
  let parity = word << 1;
  for (let shift: u64 = 1; shift < 64; shift <<= 1) parity ^= parity << shift;
  return parity;
}

/**
 * Multiplies the amplitude by the excitors' phases. False if two share an orbital. An excitor is signed so that it takes
 * the reference to its own determinant with a plus, so each mode that it moves gives a minus for each changed mode below.
 */
function drawCluster(factors: i32, firstShare: f64): bool {
  for (let at: usize = 0; at < bytes(); at += 8) store<u64>(changedAt + at, 0);
  clusterFlags = FROM_INITIATOR;
  for (let factor = 0; factor < factors; factor++) {
    const excitor = pick(integerAt(levelsAt, factor), factor === 0 ? firstShare : uniform());
    let parity: u64 = 0;
    let carry: u64 = 0;
    for (let at: usize = 0; at < bytes(); at += 8) {
      const changed = load<u64>(changedAt + at);
      const moved = load<u64>(excitor + at) ^ load<u64>(referenceAt + at);
      if (moved & changed) return false;
      if (factor > 0) parity ^= popcnt((parityBelow(changed) ^ -carry) & moved);
      carry ^= popcnt(changed) & 1;
      store<u64>(changedAt + at, changed | moved);
    }
    const size = sizeOfExcitor(excitor);
    if (size <= initiatorThreshold) clusterFlags = 0;
    const scale = f64(1 - 2 * (i32(parity) & i32(isFermionic))) / size;
    const re = scale * load<f64>(excitor + bytes());
    const im = scale * load<f64>(excitor + bytes(), 8);
    const real = isComplex() ? clusterRe * re - clusterIm * im : clusterRe * re;
    if (isComplex()) clusterIm = clusterRe * im + clusterIm * re;
    clusterRe = real;
  }
  for (let at: usize = 0; at < bytes(); at += 8)
    store<u64>(changedAt + at, load<u64>(changedAt + at) ^ load<u64>(referenceAt + at));
  return true;
}

/** Draws two particles to fall back into two holes. */
function drawFall(moves: i32): bool {
  listExcitation();
  // Both lists have their up modes first, and equally many, so the same places have the same spins.
  let ups = 0;
  for (let at = 0; at < moves; at++) ups += i32(integerAt(particlesAt, at) < sites);
  const first = below(moves);
  const second = (first + 1 + below(moves - 1)) % moves;
  const low = min(first, second);
  const high = max(first, second);
  let ways = ups * (moves - ups);
  let one: i32;
  let other: i32;
  if (low < ups && high >= ups) {
    one = below(ups);
    other = ups + below(moves - ups);
  } else {
    const start = high < ups ? 0 : ups;
    const alike = high < ups ? ups : moves - ups;
    one = below(alike);
    other = start + ((one + 1 + below(alike - 1)) % alike);
    one += start;
    ways = (alike * (alike - 1)) >> 1;
  }
  const inverse = f64((ways * moves * (moves - 1)) >> 1);
  return setDouble(
    integerAt(holesAt, min(one, other)),
    integerAt(holesAt, max(one, other)),
    integerAt(particlesAt, low),
    integerAt(particlesAt, high),
    inverse,
    false,
  );
}

/** Clusters of the levels at `levelsAt`, which add up to `moves`. Each has the amplitude `re` + i `im`, times its phase. */
export function spawnClusters(factors: i32, moves: i32, attempts: i32, re: f64, im: f64, energy: f64): void {
  tally(ATTEMPTS, f64(attempts));
  // Spacing the first excitor evenly lowers the noise.
  const offset = uniform();
  for (let attempt = 0; attempt < attempts; attempt++) {
    clusterRe = re;
    clusterIm = im;
    if (!drawCluster(factors, (f64(attempt) + offset) / f64(attempts))) continue;
    loadParent(changedAt);
    if (moves === 2) measure(2, clusterRe, clusterIm);
    if (moves === level + 2 ? drawFall(moves) : draw()) follow(clusterRe, clusterIm, clusterFlags);
    if (moves > level) continue;
    // With the projected energy in place of the shift, the shift's offset leaves the solution alone (Franklin and others, 2016).
    const factor = -timeStep * stepWeight(false) * (parentDiagonal() - energy);
    send(changedAt, factor * clusterRe, factor * clusterIm, clusterFlags);
  }
}
