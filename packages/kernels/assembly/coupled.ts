// Σ V(pq, rs) E_pq ⊗ E_rs. The rows that come from adding one particle to the same string form a group, within
// which every E_pq has exactly one entry. So each link of E_rs is a small dense product, and no zero is multiplied.

import {
  COUPLED_TARGETS,
  CoupledChunk,
  CoupledJob,
  CoupledLink,
  CoupledPass,
  DirectJob,
} from "../src/layout";
import { addRows, clear, countBelow, gatherRows, modeOf } from "./group-rows";
import { word } from "./operand";
import { addOne } from "./simd";

const TARGET_BYTES: usize = 8 * COUPLED_TARGETS;
const LINK_BYTES: usize = 4 * CoupledLink.Count;

/**
 * For two links at a time: out[target] += matrix · tile[source]. An odd link's partner goes to `spare`. The loop is
 * compiled once for each number of vectors in a row, which the sizes of the two types add up to.
 */
function addLinks<Some, More>(
  first: usize,
  end: usize,
  matrix: usize,
  tile: usize,
  sourceBytes: usize,
  out: usize,
  spare: usize,
): void {
  const vectors = sizeof<Some>() + sizeof<More>() - 1;
  const matrixEnd = matrix + sourceBytes * COUPLED_TARGETS;
  for (let link = first; link < end; link += 2 * LINK_BYTES) {
    const paired = link + LINK_BYTES < end;
    let a = tile + word(link, CoupledLink.Source) * sourceBytes;
    let b = paired ? tile + word(link + LINK_BYTES, CoupledLink.Source) * sourceBytes : a;
    const toA = out + word(link, CoupledLink.Target) * TARGET_BYTES;
    const toB = paired ? out + word(link + LINK_BYTES, CoupledLink.Target) * TARGET_BYTES : spare;
    let a0 = v128.load(toA, 0);
    let b0 = v128.load(toB, 0);
    let a1 = vectors > 1 ? v128.load(toA, 16) : a0;
    let b1 = vectors > 1 ? v128.load(toB, 16) : a0;
    let a2 = vectors > 2 ? v128.load(toA, 32) : a0;
    let b2 = vectors > 2 ? v128.load(toB, 32) : a0;
    let a3 = vectors > 3 ? v128.load(toA, 48) : a0;
    let b3 = vectors > 3 ? v128.load(toB, 48) : a0;
    let row = matrix;
    do {
      const f = v128.load64_splat(a);
      const g = v128.load64_splat(b);
      const v0 = v128.load(row, 0);
      a0 = addOne(a0, f, v0);
      b0 = addOne(b0, g, v0);
      if (vectors > 1) {
        const v1 = v128.load(row, 16);
        a1 = addOne(a1, f, v1);
        b1 = addOne(b1, g, v1);
      }
      if (vectors > 2) {
        const v2 = v128.load(row, 32);
        a2 = addOne(a2, f, v2);
        b2 = addOne(b2, g, v2);
      }
      if (vectors > 3) {
        const v3 = v128.load(row, 48);
        a3 = addOne(a3, f, v3);
        b3 = addOne(b3, g, v3);
      }
      a += 8;
      b += 8;
      row += TARGET_BYTES;
    } while (row < matrixEnd);
    v128.store(toA, a0, 0);
    if (vectors > 1) v128.store(toA, a1, 16);
    if (vectors > 2) v128.store(toA, a2, 32);
    if (vectors > 3) v128.store(toA, a3, 48);
    v128.store(toB, b0, 0);
    if (vectors > 1) v128.store(toB, b1, 16);
    if (vectors > 2) v128.store(toB, b2, 32);
    if (vectors > 3) v128.store(toB, b3, 48);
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
    for (let target: usize = 0; target < <usize>COUPLED_TARGETS; target++) {
      let pair: usize = 0;
      if (target < targetCount)
        pair = word(
          word(job, DirectJob.Pairs),
          modeOf(targets, target) * word(job, DirectJob.Modes) + modeOf(sources, source),
        );
      store<usize>(list + ((source * COUPLED_TARGETS + target) << 2), pair << 3);
    }
  }
}

function scaleMatrix(matrix: usize, bytes: usize, factor: f64): void {
  for (let at = matrix; at < matrix + bytes; at += 16)
    v128.store(at, f64x2.mul(v128.load(at), f64x2.splat(factor)));
}

function addLists<Some, More>(job: usize, pass: usize, group: usize, tile: usize, spare: usize): void {
  const rowBytes: usize = 16 * (sizeof<Some>() + sizeof<More>() - 1);
  const program = word(job, DirectJob.Program);
  const list = tile + word(job, CoupledJob.TileBytes);
  const matrix = list + word(job, CoupledJob.ListBytes);
  const out = matrix + 2 * word(job, CoupledJob.ListBytes);
  const sourceBytes = word(group, 1) << 3;
  const bytes = sourceBytes * COUPLED_TARGETS;
  const end = program + (word(pass, CoupledPass.LinksEnd) << 2);
  for (let head = program + (word(pass, CoupledPass.Links) << 2); head < end; ) {
    const row = word(job, DirectJob.Table) + ((word(head, 0) * word(job, DirectJob.PairCount)) << 3);
    for (let start: usize = 0; start < bytes; start += TARGET_BYTES) {
      for (let entry = start; entry < start + rowBytes; entry += 16) {
        const low = v128.load64_zero(row + load<usize>(list + (entry >> 1), 0));
        v128.store(matrix + entry, v128.load64_lane(row + load<usize>(list + (entry >> 1), 4), low, 1));
      }
    }
    let links = head + 12;
    for (let minus: usize = 0; minus < 2; minus++) {
      const count = word(head, 1 + minus);
      const next = links + count * LINK_BYTES;
      let cut = next;
      if (minus && count) scaleMatrix(matrix, bytes, -1);
      if (word(job, DirectJob.Half))
        cut =
          links + LINK_BYTES * countBelow(links + 4 * CoupledLink.Group, LINK_BYTES, count, word(group, 0));
      addLinks<Some, More>(links, cut, matrix, tile, sourceBytes, out, spare);
      // Where two orders of modes share a pair, a group has two links in the list.
      for (; cut < next && word(cut, CoupledLink.Group) === word(group, 0); cut += LINK_BYTES) {
        scaleMatrix(matrix, bytes, 0.5);
        addLinks<Some, More>(cut, cut + LINK_BYTES, matrix, tile, sourceBytes, out, spare);
        scaleMatrix(matrix, bytes, 2);
      }
      links = next;
    }
    head = links;
  }
}

export function coupled(job: usize, chunk: usize, scratch: usize): void {
  const program = word(job, DirectJob.Program);
  const own = program + ((chunk * CoupledChunk.Count) << 2);
  const width = word(own, CoupledChunk.Width);
  const y = word(job, DirectJob.Y) + (word(own, CoupledChunk.FirstColumn) << 3);
  const scale = load<f64>(word(job, DirectJob.Scale));
  const list = scratch + word(job, CoupledJob.TileBytes);
  const out = list + 3 * word(job, CoupledJob.ListBytes);
  const spare = out + width * TARGET_BYTES;
  clear(list + word(job, CoupledJob.ListBytes), 2 * word(job, CoupledJob.ListBytes));
  for (let number: usize = 0; number < word(own, CoupledChunk.PassCount); number++) {
    const pass = program + ((word(own, CoupledChunk.Passes) + number * CoupledPass.Count) << 2);
    const groupsEnd = program + (word(pass, CoupledPass.GroupsEnd) << 2);
    for (let group = program + (word(pass, CoupledPass.Groups) << 2); group < groupsEnd; ) {
      const sourceCount = word(group, 1);
      const sources = group + 12;
      const next = sources + ((sourceCount + word(group, 2)) << 3);
      gatherRows(
        scratch,
        word(job, DirectJob.X),
        sources,
        sourceCount,
        word(pass, CoupledPass.SourceColumns),
      );
      for (let targets = sources + (sourceCount << 3); targets < next; targets += TARGET_BYTES) {
        const targetCount = min<usize>(COUPLED_TARGETS, (next - targets) >> 3);
        listPairs(job, list, sources, sourceCount, targets, targetCount);
        clear(out, (width + 1) * TARGET_BYTES);
        if (targetCount > 6) addLists<u32, u8>(job, pass, group, scratch, spare);
        else if (targetCount > 4) addLists<u16, u16>(job, pass, group, scratch, spare);
        else if (targetCount > 2) addLists<u16, u8>(job, pass, group, scratch, spare);
        else addLists<u8, u8>(job, pass, group, scratch, spare);
        addRows(y, out, TARGET_BYTES, targets, targetCount, width, scale);
      }
      group = next;
    }
  }
}
