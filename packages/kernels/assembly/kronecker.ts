// y = scale · Σ (A ⊗ B) x + shift · x + keep · y. Read as a row-major matrix, (A ⊗ B) x is A X Bᵀ.
// A chunk owns a range of rows of y, so threads never write to the same place.

import {
  BlockField,
  ChunkField,
  LANES,
  LIST_BYTES,
  ProductJob,
  ProgramField,
  ROW_BATCH,
  TermField,
  TILE_STRIP,
} from "../src/layout";
import { beginWrite, endWrite, read, word } from "./operand";
import { addOperandRow, addRow, beginSum, finishSum, placeSums } from "./row-sum";
import { addRuns, dotRows } from "./rows";
import { applyRightFactor } from "./tile";

// The chunk in hand.
let program: usize = 0;
let x: usize = 0;
let scale: f64 = 0;
let shift: f64 = 0;
let columns: usize = 0;
let firstRow: usize = 0;
let endRow: usize = 0;
/** The chunk's rows of y. */
let out: usize = 0;

// This thread's scratch space, in the order in which `placeScratch` lays it out.
let lanes: usize = 0;
let laneTargets: usize = 0;
let laneFactors: usize = 0;
let tile: usize = 0;
let stride: usize = 0;
let results: usize = 0;
let inputs: usize = 0;
let outputs: usize = 0;

function placeScratch(scratch: usize): void {
  lanes = scratch;
  laneTargets = scratch + 32;
  laneFactors = scratch + 64;
  tile = scratch + LIST_BYTES;
  stride = word(program, ProgramField.Width) << 3;
  results = tile + ((word(program, ProgramField.TileWidth) + TILE_STRIP) << 6);
  inputs = results + LANES * stride;
  placeSums(scratch + 128, inputs + LANES * stride);
  outputs = inputs + (LANES + 1 + ROW_BATCH) * stride;
}

function outputRow(row: usize): usize {
  return out + (row - firstRow) * (columns << 3);
}

function addSourceRows(sources: usize, values: usize, first: usize, end: usize, factor: f64): void {
  for (let entry = first; entry < end; entry++) {
    addOperandRow(x, word(sources, entry), factor * load<f64>(values + (entry << 3)));
  }
}

function flushLanes(term: usize, count: usize): void {
  const right = program + word(term, TermField.Right);
  const sourceColumns = word(term, TermField.SourceColumns);
  applyRightFactor(results, stride, columns, lanes, count, sourceColumns, program, right, 0, tile);
  for (let lane: usize = 0; lane < count; lane++) {
    beginSum(columns);
    addRow(word(laneTargets, lane), 1);
    addRow(results + lane * stride, load<f64>(laneFactors + (lane << 3)));
    finishSum(word(laneTargets, lane));
  }
}

/** Adds one term A ⊗ B. Only the rows in which A has entries are packed into tiles. */
function addTerm(term: usize): void {
  const sourceColumns = word(term, TermField.SourceColumns);
  const starts = program + word(term, TermField.LeftStarts);
  const sources = program + word(term, TermField.LeftSources);
  const values = program + word(term, TermField.LeftValues);
  let count: usize = 0;
  for (let row = firstRow; row < endRow; row++) {
    const first = word(starts, row);
    const end = word(starts, row + 1);
    if (first === end) continue;
    let source = inputs + count * stride;
    let factor = scale;
    if (end - first === 1) {
      source = read(x, word(sources, first), sourceColumns, source);
      factor *= load<f64>(values + (first << 3));
    } else {
      beginSum(sourceColumns);
      addSourceRows(sources, values, first, end, 1);
      finishSum(source);
    }
    if (!word(term, TermField.Right)) {
      addRuns(
        outputRow(row),
        source,
        factor,
        program + word(term, TermField.Runs),
        word(term, TermField.RunCount),
      );
      continue;
    }
    store<usize>(lanes + (count << 2), source);
    store<usize>(laneTargets + (count << 2), outputRow(row));
    store<f64>(laneFactors + (count << 3), factor);
    if (++count === <usize>LANES) {
      flushLanes(term, count);
      count = 0;
    }
  }
  if (count > 0) flushLanes(term, count);
}

/** Adds the terms 1 ⊗ B, the diagonal and the terms A ⊗ 1, and returns x · y if asked to. */
function addKroneckerSum(block: usize, keep: f64, wantsDot: bool): f64 {
  const own = word(block, BlockField.Own);
  const starts = program + word(block, BlockField.LeftStarts);
  const sources = program + word(block, BlockField.LeftSources);
  const values = program + word(block, BlockField.LeftValues);
  let dot: f64 = 0;
  for (let top = firstRow; top < endRow; top += LANES) {
    const count = min(<usize>LANES, endRow - top);
    if (own) {
      for (let lane: usize = 0; lane < count; lane++) {
        const first = word(block, BlockField.OwnSource) + (top + lane) * columns;
        store<usize>(lanes + (lane << 2), read(x, first, columns, inputs + lane * stride));
      }
      applyRightFactor(
        results,
        stride,
        columns,
        lanes,
        count,
        columns,
        program,
        program + own,
        top / LANES,
        tile,
      );
    }
    for (let row = top; row < top + count; row++) {
      const target = outputRow(row);
      const place = word(block, BlockField.Offset) + row * columns;
      beginSum(columns);
      if (keep !== 0) addRow(target, keep);
      if (shift !== 0) addOperandRow(x, place, shift);
      if (own) addRow(results + (row - top) * stride, scale);
      addSourceRows(sources, values, word(starts, row), word(starts, row + 1), scale);
      finishSum(target);
      if (wantsDot) dot += dotRows(read(x, place, columns, inputs), target, columns);
    }
  }
  return dot;
}

export function kronecker(job: usize, chunk: usize, scratch: usize): void {
  program = word(job, ProductJob.Program);
  x = word(job, ProductJob.X);
  scale = load<f64>(word(job, ProductJob.Factors), 0);
  let keep = load<f64>(word(job, ProductJob.Factors), 8);
  shift = load<f64>(word(job, ProductJob.Factors), 16);
  placeScratch(scratch);

  const range = program + word(program, ProgramField.Chunks) + chunk * (ChunkField.Count << 2);
  const block = program + word(range, ChunkField.Block);
  firstRow = word(range, ChunkField.FirstRow);
  endRow = word(range, ChunkField.EndRow);
  columns = word(block, BlockField.Columns);
  const y = word(job, ProductJob.Y);
  const first = word(block, BlockField.Offset) + firstRow * columns;
  const length = (endRow - firstRow) * columns;
  out = beginWrite(y, first, length, outputs, keep !== 0);

  const termCount = word(block, BlockField.TermCount);
  if (termCount > 0 && keep !== 1) {
    beginSum(length);
    if (keep !== 0) addRow(out, keep);
    finishSum(out);
    keep = 1;
  }
  for (let term: usize = 0; term < termCount; term++) {
    addTerm(program + word(block, BlockField.Terms) + term * (TermField.Count << 2));
  }
  const sums = word(job, ProductJob.Sums);
  const dot = addKroneckerSum(block, keep, sums !== 0);
  if (sums) store<f64>(sums + (chunk << 3), dot);
  endWrite(y, first, length, out);
}
