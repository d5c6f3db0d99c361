// C += α A B in Goto's manner: both factors are packed, so their strides, in bytes here, are free.

import { PACKED_DEPTH, PACKED_ROWS } from "../src/dense-layout";
import { addOne } from "./simd";

/** Four lines, interleaved and scaled. Lines past the last repeat it. */
function pack(
  to: usize,
  from: usize,
  lines: usize,
  lineStride: usize,
  depth: usize,
  step: usize,
  scale: f64,
): void {
  const factor = f64x2.splat(scale);
  const end = to + (depth << 5);
  let at = to;
  let source = from;
  if (lines >= 4 && lineStride === 8) {
    for (; at < end; at += 32, source += step) {
      v128.store(at, f64x2.mul(factor, v128.load(source, 0)), 0);
      v128.store(at, f64x2.mul(factor, v128.load(source, 16)), 16);
    }
    return;
  }
  const second = lines > 1 ? lineStride : 0;
  const third = lines > 2 ? second + lineStride : second;
  const fourth = lines > 3 ? third + lineStride : third;
  for (; at < end; at += 32, source += step) {
    const low = v128.load64_lane(source + second, v128.load64_zero(source), 1);
    const high = v128.load64_lane(source + fourth, v128.load64_zero(source + third), 1);
    v128.store(at, f64x2.mul(factor, low), 0);
    v128.store(at, f64x2.mul(factor, high), 16);
  }
}

function addToRow(row: usize, columns: usize, low: v128, high: v128): void {
  if (columns >= 2) v128.store(row, f64x2.add(v128.load(row), low));
  else store<f64>(row, load<f64>(row) + f64x2.extract_lane(low, 0));
  if (columns >= 4) v128.store(row, f64x2.add(v128.load(row, 16), high), 16);
  else if (columns === 3) store<f64>(row, load<f64>(row, 16) + f64x2.extract_lane(high, 0), 16);
}

/** Up to four columns of C, in tiles of four rows. */
function addPanel(
  a: usize,
  b: usize,
  depth: usize,
  c: usize,
  stride: usize,
  rows: usize,
  columns: usize,
): void {
  const end = b + (depth << 5);
  let left = a;
  let out = c;
  for (let row: usize = 0; row < rows; row += 4, out += stride << 2) {
    let s00 = f64x2.splat(0);
    let s01 = s00;
    let s10 = s00;
    let s11 = s00;
    let s20 = s00;
    let s21 = s00;
    let s30 = s00;
    let s31 = s00;
    let right = b;
    do {
      const low = v128.load(right, 0);
      const high = v128.load(right, 16);
      let factor = v128.load64_splat(left, 0);
      s00 = addOne(s00, factor, low);
      s01 = addOne(s01, factor, high);
      factor = v128.load64_splat(left, 8);
      s10 = addOne(s10, factor, low);
      s11 = addOne(s11, factor, high);
      factor = v128.load64_splat(left, 16);
      s20 = addOne(s20, factor, low);
      s21 = addOne(s21, factor, high);
      factor = v128.load64_splat(left, 24);
      s30 = addOne(s30, factor, low);
      s31 = addOne(s31, factor, high);
      left += 32;
      right += 32;
    } while (right < end);
    if (columns >= 4 && row + 4 <= rows) {
      addToWholeRow(out, s00, s01);
      addToWholeRow(out + stride, s10, s11);
      addToWholeRow(out + 2 * stride, s20, s21);
      addToWholeRow(out + 3 * stride, s30, s31);
      continue;
    }
    // Through memory, since a call here would make V8 keep the sums on the stack.
    v128.store(end, s00, 0);
    v128.store(end, s01, 16);
    v128.store(end, s10, 32);
    v128.store(end, s11, 48);
    v128.store(end, s20, 64);
    v128.store(end, s21, 80);
    v128.store(end, s30, 96);
    v128.store(end, s31, 112);
    for (let line: usize = 0; line < min(<usize>4, rows - row); line++)
      addToRow(
        out + line * stride,
        columns,
        v128.load(end + (line << 5), 0),
        v128.load(end + (line << 5), 16),
      );
  }
}

function addToWholeRow(row: usize, low: v128, high: v128): void {
  v128.store(row, f64x2.add(v128.load(row, 0), low), 0);
  v128.store(row, f64x2.add(v128.load(row, 16), high), 16);
}

export function addProduct(
  rows: usize,
  columns: usize,
  depth: usize,
  factor: f64,
  a: usize,
  rowStrideA: usize,
  columnStrideA: usize,
  b: usize,
  rowStrideB: usize,
  columnStrideB: usize,
  c: usize,
  strideC: usize,
  scratch: usize,
): void {
  const packedA = scratch + (PACKED_DEPTH << 5) + 128;
  for (let done: usize = 0; done < depth; done += PACKED_DEPTH) {
    const count = min(<usize>PACKED_DEPTH, depth - done);
    for (let top: usize = 0; top < rows; top += PACKED_ROWS) {
      const height = min(<usize>PACKED_ROWS, rows - top);
      for (let row: usize = 0; row < height; row += 4)
        pack(
          packedA + ((row * count) << 3),
          a + (top + row) * rowStrideA + done * columnStrideA,
          height - row,
          rowStrideA,
          count,
          columnStrideA,
          factor,
        );
      for (let column: usize = 0; column < columns; column += 4) {
        pack(
          scratch,
          b + done * rowStrideB + column * columnStrideB,
          columns - column,
          columnStrideB,
          count,
          rowStrideB,
          1,
        );
        addPanel(
          packedA,
          scratch,
          count,
          c + top * strideC + (column << 3),
          strideC,
          height,
          columns - column,
        );
      }
    }
  }
}
