// Sums of dense products into strips of rows.

import { NO_SLOT, Strip, SumsJob, Term } from "../src/dense-layout";
import { multiply } from "./blas";
import { addProduct } from "./gemm";
import { word } from "./operand";
import { addScaled, setZero } from "./rows";

// With fewer multiply-adds, calling a BLAS costs more than it saves.
const LEAST_FOR_BLAS: f64 = 6000;

function addTerm(
  job: usize,
  term: usize,
  target: usize,
  stride: usize,
  firstRow: usize,
  rows: usize,
  scratch: usize,
): void {
  const slots = word(job, SumsJob.Slots);
  const factor = load<f64>(term);
  const columns = word(term, Term.Columns);
  const rowA = word(term, Term.RowStrideA);
  const columnA = word(term, Term.ColumnStrideA);
  const a = word(slots, word(term, Term.SlotA)) + ((word(term, Term.OffsetA) + firstRow * rowA) << 3);
  const c = target + (word(term, Term.FirstColumn) << 3);
  if (word(term, Term.SlotB) === NO_SLOT) {
    for (let row: usize = 0; row < rows; row++) {
      const to = c + ((row * stride) << 3);
      const from = a + ((row * rowA) << 3);
      if (columnA === 1) addScaled(to, factor, from, columns);
      else
        for (let at: usize = 0; at < columns << 3; at += 8)
          store<f64>(to + at, load<f64>(to + at) + factor * load<f64>(from + at * columnA));
    }
    return;
  }
  const depth = word(term, Term.Depth);
  const rowB = word(term, Term.RowStrideB);
  const columnB = word(term, Term.ColumnStrideB);
  const b = word(slots, word(term, Term.SlotB)) + (word(term, Term.OffsetB) << 3);
  const isPlainA = columnA === 1 && rowA >= depth;
  const isPlainB = columnB === 1 && rowB >= columns;
  if (
    word(job, SumsJob.UsesBlas) !== 0 &&
    <f64>rows * <f64>columns * <f64>depth >= LEAST_FOR_BLAS &&
    (isPlainA || (rowA === 1 && columnA >= rows)) &&
    (isPlainB || (rowB === 1 && columnB >= depth))
  )
    multiply(
      !isPlainA,
      !isPlainB,
      rows,
      columns,
      depth,
      factor,
      a,
      isPlainA ? rowA : columnA,
      b,
      isPlainB ? rowB : columnB,
      1,
      c,
      stride,
    );
  else
    addProduct(
      rows,
      columns,
      depth,
      factor,
      a,
      rowA << 3,
      columnA << 3,
      b,
      rowB << 3,
      columnB << 3,
      c,
      stride << 3,
      scratch,
    );
}

export function sums(job: usize, chunk: usize, scratch: usize): void {
  const records = word(job, SumsJob.Records);
  const own = word(job, SumsJob.Chunks) + 12 * chunk;
  const strip = records + (word(own, 0) << 2);
  const firstRow = word(own, 1);
  const rows = word(own, 2);
  const stride = word(strip, Strip.RowStride);
  const target =
    word(word(job, SumsJob.Slots), word(strip, Strip.Slot)) +
    ((word(strip, Strip.Offset) + firstRow * stride) << 3);
  const cleared = word(strip, Strip.Cleared) << 3;
  if (cleared > 0)
    for (let row: usize = 0; row < rows; row++) setZero(target + ((row * stride) << 3), cleared);
  for (let term = word(strip, Strip.Next); term !== 0; term = word(records + (term << 2), Term.Next))
    addTerm(job, records + (term << 2), target, stride, firstRow, rows, scratch);
}
