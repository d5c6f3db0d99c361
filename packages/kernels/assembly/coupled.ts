// Σ V(pq, rs) E_pq ⊗ E_rs. The rows that come from adding one particle to the same string form a group, within
// which every E_pq has exactly one entry. So each link of E_rs is a small dense product, and no zero is multiplied.

import { COUPLED_TARGETS, CoupledChunk, CoupledJob, CoupledPass } from "../src/layout";
import { word } from "./operand";
import { addOne } from "./simd";

const TARGET_BYTES: usize = 8 * COUPLED_TARGETS;

/** For two links at a time: out[target] += matrix · tile[source]. */
function addLinks(
  first: usize,
  end: usize,
  matrix: usize,
  tile: usize,
  sourceBytes: usize,
  out: usize,
): void {
  const matrixEnd = matrix + sourceBytes * COUPLED_TARGETS;
  for (let link = first; link < end; link += 16) {
    let a = tile + load<usize>(link, 0) * sourceBytes;
    let b = tile + load<usize>(link, 8) * sourceBytes;
    const toA = out + load<usize>(link, 4) * TARGET_BYTES;
    const toB = out + load<usize>(link, 12) * TARGET_BYTES;
    let a0 = v128.load(toA, 0);
    let a1 = v128.load(toA, 16);
    let a2 = v128.load(toA, 32);
    let a3 = v128.load(toA, 48);
    let b0 = v128.load(toB, 0);
    let b1 = v128.load(toB, 16);
    let b2 = v128.load(toB, 32);
    let b3 = v128.load(toB, 48);
    let row = matrix;
    do {
      const f = v128.load64_splat(a);
      const g = v128.load64_splat(b);
      const v0 = v128.load(row, 0);
      a0 = addOne(a0, f, v0);
      b0 = addOne(b0, g, v0);
      const v1 = v128.load(row, 16);
      a1 = addOne(a1, f, v1);
      b1 = addOne(b1, g, v1);
      const v2 = v128.load(row, 32);
      a2 = addOne(a2, f, v2);
      b2 = addOne(b2, g, v2);
      const v3 = v128.load(row, 48);
      a3 = addOne(a3, f, v3);
      b3 = addOne(b3, g, v3);
      a += 8;
      b += 8;
      row += TARGET_BYTES;
    } while (row < matrixEnd);
    v128.store(toA, a0, 0);
    v128.store(toA, a1, 16);
    v128.store(toA, a2, 32);
    v128.store(toA, a3, 48);
    v128.store(toB, b0, 0);
    v128.store(toB, b1, 16);
    v128.store(toB, b2, 32);
    v128.store(toB, b3, 48);
  }
}

function signOf(member: usize): f64 {
  return load<usize>(member, 4) & 1 ? -1 : 1;
}

function gatherSources(tile: usize, x: usize, sources: usize, count: usize, columns: usize): void {
  for (let source: usize = 0; source < count; source++) {
    const row = x + (load<usize>(sources + (source << 3)) << 3);
    const sign = signOf(sources + (source << 3));
    let target = tile + (source << 3);
    for (let at = row; at < row + (columns << 3); at += 8, target += count << 3)
      store<f64>(target, sign * load<f64>(at));
  }
}

/** Where each entry of the small matrix lies in a row of the table. A missing target gets the pair 0, which is zero. */
function listPairs(
  job: usize,
  list: usize,
  sources: usize,
  sourceCount: usize,
  targets: usize,
  targetCount: usize,
): void {
  for (let source: usize = 0; source < sourceCount; source++) {
    const q = load<usize>(sources + (source << 3), 4) >> 1;
    for (let target: usize = 0; target < <usize>COUPLED_TARGETS; target++) {
      let pair: usize = 0;
      if (target < targetCount)
        pair = word(
          word(job, CoupledJob.Pairs),
          (load<usize>(targets + (target << 3), 4) >> 1) * word(job, CoupledJob.Modes) + q,
        );
      store<usize>(list + ((source * COUPLED_TARGETS + target) << 2), pair << 3);
    }
  }
}

function addLists(
  job: usize,
  first: usize,
  end: usize,
  list: usize,
  matrix: usize,
  tile: usize,
  sourceCount: usize,
  out: usize,
): void {
  const bytes = sourceCount * TARGET_BYTES;
  for (let at = first; at < end; ) {
    const row = word(job, CoupledJob.Table) + ((load<usize>(at, 0) * word(job, CoupledJob.PairCount)) << 3);
    const minus = at + 12 + (load<usize>(at, 4) << 3);
    const next = minus + (load<usize>(at, 8) << 3);
    for (let entry: usize = 0; entry < bytes; entry += 8)
      store<f64>(matrix + entry, load<f64>(row + load<usize>(list + (entry >> 1))));
    addLinks(at + 12, minus, matrix, tile, sourceCount << 3, out);
    for (let entry = matrix; next > minus && entry < matrix + bytes; entry += 16)
      v128.store(entry, f64x2.neg(v128.load(entry)));
    addLinks(minus, next, matrix, tile, sourceCount << 3, out);
    at = next;
  }
}

function addTargets(y: usize, out: usize, targets: usize, count: usize, width: usize, scale: f64): void {
  for (let target: usize = 0; target < count; target++) {
    const row = y + (load<usize>(targets + (target << 3)) << 3);
    const factor = scale * signOf(targets + (target << 3));
    let source = out + (target << 3);
    for (let at = row; at < row + (width << 3); at += 8, source += TARGET_BYTES)
      store<f64>(at, load<f64>(at) + factor * load<f64>(source));
  }
}

export function coupled(job: usize, chunk: usize, scratch: usize): void {
  const program = word(job, CoupledJob.Program);
  const own = program + ((chunk * CoupledChunk.Count) << 2);
  const width = word(own, CoupledChunk.Width);
  const y = word(job, CoupledJob.Y) + (word(own, CoupledChunk.FirstColumn) << 3);
  const scale = load<f64>(word(job, CoupledJob.Scale));
  const list = scratch + word(job, CoupledJob.TileBytes);
  const matrix = list + word(job, CoupledJob.ListBytes);
  const out = matrix + 2 * word(job, CoupledJob.ListBytes);
  for (let number: usize = 0; number < word(own, CoupledChunk.PassCount); number++) {
    const pass = program + ((word(own, CoupledChunk.Passes) + number * CoupledPass.Count) << 2);
    const links = program + (word(pass, CoupledPass.Links) << 2);
    const linksEnd = program + (word(pass, CoupledPass.LinksEnd) << 2);
    const groupsEnd = program + (word(pass, CoupledPass.GroupsEnd) << 2);
    for (let group = program + (word(pass, CoupledPass.Groups) << 2); group < groupsEnd; ) {
      const sourceCount = word(group, 0);
      const sources = group + 8;
      const next = sources + ((sourceCount + word(group, 1)) << 3);
      gatherSources(
        scratch,
        word(job, CoupledJob.X),
        sources,
        sourceCount,
        word(pass, CoupledPass.SourceColumns),
      );
      for (let targets = sources + (sourceCount << 3); targets < next; targets += TARGET_BYTES) {
        const targetCount = min<usize>(COUPLED_TARGETS, (next - targets) >> 3);
        listPairs(job, list, sources, sourceCount, targets, targetCount);
        // The column after the last takes the links that only make a count even.
        for (let at = out; at < out + (width + 1) * TARGET_BYTES; at += 16) v128.store(at, f64x2.splat(0));
        addLists(job, links, linksEnd, list, matrix, scratch, sourceCount, out);
        addTargets(y, out, targets, targetCount, width, scale);
      }
      group = next;
    }
  }
}
