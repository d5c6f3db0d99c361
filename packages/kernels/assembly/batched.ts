// Σ V(pq, rs) E_pq ⊗ E_rs as dense products. For one row group and a batch of column groups, gather
// D[group][s, q] = ⟨group| a_q a_s |x⟩, multiply by the matrix V[s, q][r, p], and scatter the result back.

import { BatchedJob, DirectJob } from "../src/layout";
import { multiply } from "./blas";
import { addRows, clear, countBelow, gatherRows, modeOf } from "./group-rows";
import { word } from "./operand";
import { addOne } from "./simd";

// A block's entry in the directory, and a slot's: its count of members, their list, their tile, and for a slot its start.
const COUNT = 0;
const MEMBERS = 4;
const TILE = 8;
const START = 12;

function writeMatrix(job: usize, matrix: usize, modes: usize, slots: usize, slotCount: usize): void {
  const pairs = word(job, DirectJob.Pairs);
  const stride = word(job, DirectJob.Modes);
  let entry = matrix;
  for (let s: usize = 0; s < slotCount; s++) {
    for (let source: usize = 0; source < load<usize>(slots + (s << 4), COUNT); source++) {
      const q = modeOf(load<usize>(slots + (s << 4), MEMBERS), source);
      for (let r: usize = 0; r < slotCount; r++) {
        const pair = word(pairs, word(modes, 2 * r) * stride + word(modes, 2 * s));
        const row = word(job, DirectJob.Table) + ((pair * word(job, DirectJob.PairCount)) << 3);
        const targets = load<usize>(slots + (r << 4), MEMBERS);
        for (let target: usize = 0; target < load<usize>(slots + (r << 4), COUNT); target++, entry += 8)
          store<f64>(entry, load<f64>(row + (word(pairs, modeOf(targets, target) * stride + q) << 3)));
      }
    }
  }
}

/** A missing entry, 0, gets the factor 0. */
function factorOf(entry: usize): v128 {
  return f64x2.splat(<f64>(<i32>(entry !== 0) - 2 * <i32>(entry & 1)));
}

/** May write one number too many, which the next slot overwrites. */
function gather(batch: usize, entries: usize, rows: usize, slots: usize, slotsEnd: usize): void {
  let to = batch;
  let at = entries;
  for (let row: usize = 0; row < rows; row++) {
    for (let slot = slots; slot < slotsEnd; slot += 16, at += 4) {
      const bytes = load<usize>(slot, COUNT) << 3;
      const entry = load<usize>(at);
      if (entry === 0) clear(to, bytes);
      else {
        const from = load<usize>(slot, TILE) + ((entry >> 1) - 1) * bytes;
        const factor = factorOf(entry);
        for (let lane: usize = 0; lane < bytes; lane += 16)
          v128.store(to + lane, f64x2.mul(factor, v128.load(from + lane)));
      }
      to += bytes;
    }
  }
}

function scatter(
  image: usize,
  entries: usize,
  rows: usize,
  slots: usize,
  slotsEnd: usize,
  tileBytes: usize,
): void {
  let from = image;
  let at = entries;
  for (let row: usize = 0; row < rows; row++) {
    for (let slot = slots; slot < slotsEnd; slot += 16, at += 4) {
      const bytes = load<usize>(slot, COUNT) << 3;
      const entry = load<usize>(at);
      if (entry !== 0) {
        const to = load<usize>(slot, TILE) + tileBytes + ((entry >> 1) - 1) * bytes;
        const factor = factorOf(entry);
        let lane: usize = 0;
        for (; lane + 16 <= bytes; lane += 16)
          v128.store(to + lane, addOne(v128.load(to + lane), factor, v128.load(from + lane)));
        if (lane < bytes)
          store<f64>(
            to + lane,
            load<f64>(to + lane) + f64x2.extract_lane(factor, 0) * load<f64>(from + lane),
          );
      }
      from += bytes;
    }
  }
}

/** Returns the address of the next family. */
function addFamily(job: usize, family: usize, group: usize, directory: usize): usize {
  const slots = directory + word(job, BatchedJob.DirectoryBytes);
  const tileBytes = word(job, BatchedJob.TileBytes);
  const batch = slots + word(job, BatchedJob.SlotBytes) + 2 * tileBytes;
  const image = batch + word(job, BatchedJob.BatchBytes);
  const matrix = image + word(job, BatchedJob.BatchBytes);
  const slotCount = word(family, 0);
  let size: usize = 0;
  for (let slot: usize = 0; slot < slotCount; slot++) {
    v128.store(slots + (slot << 4), v128.load(directory + (word(family, 3 + 2 * slot) << 4)));
    store<usize>(slots + (slot << 4), size, START);
    size += load<usize>(slots + (slot << 4), COUNT);
  }
  store<usize>(slots + (slotCount << 4), size, START);
  writeMatrix(job, matrix, family + 8, slots, slotCount);

  let head = family + 8 + (slotCount << 3);
  for (let left = word(family, 1); left > 0; left--) {
    const first = slots + (word(head, 0) << 4);
    const end = slots + (word(head, 1) << 4);
    const count = word(head, 2);
    const groups = head + 12;
    const entries = groups + (count << 2);
    head = entries + ((count * (end - first)) >> 2);
    const start = load<usize>(first, START);
    const width = load<usize>(end, START) - start;
    const half = word(job, DirectJob.Half) !== 0;
    const rows = half ? countBelow(groups, 4, count, group + 1) : count;
    if (rows === 0 || width === 0) continue;
    gather(batch, entries, rows, first, end);
    if (half && word(groups, rows - 1) === group)
      for (let at = batch + (((rows - 1) * width) << 3); at < batch + ((rows * width) << 3); at += 8)
        store<f64>(at, 0.5 * load<f64>(at));
    multiply(
      false,
      false,
      rows,
      width,
      width,
      1,
      batch,
      width,
      matrix + ((start * size + start) << 3),
      size,
      0,
      image,
      width,
    );
    scatter(image, entries, rows, first, end, tileBytes);
  }
  return head;
}

export function batched(job: usize, chunk: usize, scratch: usize): void {
  const program = word(job, DirectJob.Program);
  const group = program + (word(program, word(job, BatchedJob.Groups) + chunk) << 2);
  const tiles = scratch + word(job, BatchedJob.DirectoryBytes) + word(job, BatchedJob.SlotBytes);
  const tileBytes = word(job, BatchedJob.TileBytes);
  clear(scratch, word(job, BatchedJob.DirectoryBytes));
  let tile = tiles;
  let part = group + 8;
  for (let left = word(group, 1); left > 0; left--, part += 12 + (word(part, 2) << 3)) {
    const entry = scratch + (word(part, 0) << 4);
    store<usize>(entry, word(part, 2), COUNT);
    store<usize>(entry, part + 12, MEMBERS);
    store<usize>(entry, tile, TILE);
    gatherRows(tile, word(job, DirectJob.X), part + 12, word(part, 2), word(part, 1));
    tile += (word(part, 1) * word(part, 2)) << 3;
  }
  clear(tiles + tileBytes, tile - tiles);
  const familiesEnd = program + (word(job, BatchedJob.FamiliesEnd) << 2);
  for (let family = program + (word(job, BatchedJob.Families) << 2); family < familiesEnd; )
    family = addFamily(job, family, word(group, 0), scratch);
  const scale = load<f64>(word(job, DirectJob.Scale));
  part = group + 8;
  for (let left = word(group, 1); left > 0; left--, part += 12 + (word(part, 2) << 3)) {
    const out = load<usize>(scratch + (word(part, 0) << 4), TILE) + tileBytes;
    addRows(word(job, DirectJob.Y), out, word(part, 2) << 3, part + 12, word(part, 2), word(part, 1), scale);
  }
}
