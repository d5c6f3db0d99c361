// How spawns reach the walkers. They wait in an outbox for each rank, this one included.

import { bytes, copy, increase, isComplex, onGrid, POPULATION, sizeOf } from "./basics";
import { coreCount, outboxBytes, outboxesAt, rank, ranks, tallyAt } from "./layout";
import { hashOf, saltOf, unitOf } from "./random";
import {
  AMPLITUDE,
  add,
  CHANGE,
  count,
  find,
  IMAGINARY,
  IMAGINARY_CHANGE,
  likelyRecord,
  placeHash,
  recordAt,
  remove,
  slotAt,
} from "./store";

/** The host trades outboxes with all ranks and delivers what it gets. It returns whether all have finished. */
declare function exchange(hasFinished: bool): bool;

/** Bits of a spawn's ticket. The others are random, and decide whether it survives on an empty determinant. */
export const FROM_INITIATOR: u32 = 1;
export const FROM_CORE: u32 = 2;

// A spawn is a determinant, then these.
const HASH: usize = 0;
const TICKET: usize = 4;
const RE: usize = 8;
const IM: usize = 16;
const HEADER: usize = 8;
const SPAWNS_AT_ONCE: usize = 128;

/** The records that were there when the cycle began. */
let occupied = 0;

function spawnBytes(): usize {
  return bytes() + (isComplex() ? 24 : 16);
}

function ownerOf(hash: u64): i32 {
  return i32(((hash >> 32) * u64(ranks)) >> 32);
}

export function beginCycle(): void {
  occupied = count;
}

/** The record of a determinant, which is added if need be, or −1 if it is another rank's. */
export function recordFor(determinant: usize): i32 {
  const hash = placeHash(determinant);
  if (ownerOf(hash) !== rank) return -1;
  const found = find(determinant, u32(hash));
  return found >= 0 ? found : add(determinant, u32(hash));
}

function arrive(spawn: usize): void {
  const rest = spawn + bytes();
  const ticket = load<u32>(rest + TICKET);
  let record = find(spawn, load<u32>(rest + HASH));
  let re = load<f64>(rest + RE);
  let im = isComplex() ? load<f64>(rest + IM) : 0;
  if (u32(record) >= u32(occupied)) {
    const size = sizeOf(re, im);
    // Rounding now, and not at the end of the cycle, keeps most small spawns out of the table.
    if ((i32(ticket & FROM_INITIATOR) & i32(unitOf(ticket) < size)) === 0) return;
    if (size < 1) {
      re /= size;
      im /= size;
    }
    if (record < 0) record = add(spawn, load<u32>(rest + HASH));
  } else if (record < coreCount && (ticket & FROM_CORE) !== 0) return;
  const numbers = recordAt(record) + bytes();
  increase(numbers + CHANGE, onGrid(re));
  if (isComplex()) increase(numbers + IMAGINARY_CHANGE, onGrid(im));
}

/** Takes the spawns of an outbox, and empties it. */
export function deliver(box: usize): void {
  const end = box + load<u32>(box);
  for (let start = box + HEADER; start < end; start += SPAWNS_AT_ONCE * spawnBytes()) {
    const stop = min(end, start + SPAWNS_AT_ONCE * spawnBytes());
    // Two loops without branches fetch the slots and the records, many at a time. Their sum is stored so that they stay.
    let sum: u32 = 0;
    for (let spawn = start; spawn < stop; spawn += spawnBytes())
      sum += load<u32>(slotAt(load<u32>(spawn + bytes() + HASH)));
    for (let spawn = start; spawn < stop; spawn += spawnBytes())
      sum += load<u32>(likelyRecord(load<u32>(spawn + bytes() + HASH)));
    store<u32>(box, sum, 4);
    for (let spawn = start; spawn < stop; spawn += spawnBytes()) arrive(spawn);
  }
  store<u32>(box, HEADER);
}

export function post(determinant: usize, ticket: u32, re: f64, im: f64): void {
  const hash = placeHash(determinant);
  const owner = ownerOf(hash);
  const box = outboxesAt + usize(owner) * outboxBytes;
  const length = load<u32>(box) + spawnBytes();
  const rest = box + length - spawnBytes() + bytes();
  copy(rest - bytes(), determinant);
  store<u32>(rest + HASH, u32(hash));
  store<u32>(rest + TICKET, ticket);
  store<f64>(rest + RE, re);
  if (isComplex()) store<f64>(rest + IM, im);
  store<u32>(box, length);
  if (length + spawnBytes() <= outboxBytes) return;
  if (owner === rank) deliver(box);
  else exchange(false);
}

/** Adds the changes, which annihilates opposite walkers. An amplitude below 1 becomes 1 or 0, without bias. */
export function endCycle(seed: f64, iteration: f64): void {
  deliver(outboxesAt + usize(rank) * outboxBytes);
  while (ranks > 1 && !exchange(true));
  const salt = saltOf(seed, iteration, 1);
  let population: f64 = 0;
  for (let record = count - 1; record >= 0; record--) {
    const numbers = recordAt(record) + bytes();
    let re = load<f64>(numbers + AMPLITUDE) + load<f64>(numbers + CHANGE);
    let im = isComplex() ? load<f64>(numbers + IMAGINARY) + load<f64>(numbers + IMAGINARY_CHANGE) : 0;
    const size = sizeOf(re, im);
    if (record >= coreCount) {
      if (unitOf(u32(hashOf(recordAt(record), salt))) >= size) {
        remove(record);
        continue;
      }
      const factor = 1 / min(size, 1);
      re = onGrid(re * factor);
      if (isComplex()) im = onGrid(im * factor);
    }
    store<f64>(numbers + AMPLITUDE, re);
    store<f64>(numbers + CHANGE, 0);
    if (isComplex()) {
      store<f64>(numbers + IMAGINARY, im);
      store<f64>(numbers + IMAGINARY_CHANGE, 0);
    }
    population += isComplex() ? onGrid(sizeOf(re, im)) : abs(re);
  }
  store<f64>(tallyAt + 8 * POPULATION, population);
}
