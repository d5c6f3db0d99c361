// The records of the dense kernels. Like layout.ts, this file is also compiled as AssemblyScript.
// Offsets and strides count doubles.

/** A product packs this many rows of A, over this much of the sum, to stay in the second-level cache. */
export const PACKED_ROWS = 128;
export const PACKED_DEPTH = 256;
/** The slot of a missing factor. */
export const NO_SLOT = 65535;

export enum SumsJob {
  /** Address of the arrays' addresses. */
  Slots,
  /** Address of three words a chunk: its strip, first row and row count. */
  Chunks,
  /** Address of the strips and terms, which name each other by their word in it. */
  Records,
  UsesBlas,
}

/** Rows of a target, to which terms are added in turn. */
export enum Strip {
  Slot,
  Offset,
  RowStride,
  /** How many columns are zeroed first. */
  Cleared,
  /** The first term, or 0. */
  Next,
  Rows,
  Words,
}

/** factor · A B, or factor · A. */
export enum Term {
  /** An f64. */
  Factor = 0,
  FirstColumn = 2,
  Columns,
  Next,
  Depth,
  SlotA,
  OffsetA,
  RowStrideA,
  ColumnStrideA,
  SlotB,
  OffsetB,
  RowStrideB,
  ColumnStrideB,
  Words,
}

/** One matrix on its way to a tridiagonal or triangular form. Fields without a remark are addresses. */
export enum Reduction {
  Source,
  /** 0 for a real matrix. */
  SourceImaginary,
  /** A count, like the next five. */
  RowStride,
  ColumnStride,
  Rows,
  Columns,
  /** Of the reflections: even, with zeros at the end. */
  Stride,
  /** 1 for a Hermitian matrix, whose reflections start one row further down; else 0. */
  Shift,
  Reflections,
  ReflectionsImaginary,
  /** A complex number for each row. */
  Phases,
  Values,
  /** Cosines and sines. Each run of them is followed by its first row and its length. */
  Rotations,
  /** At first the end of their room; then their end, or 0 if they did not fit. */
  RotationsEnd,
  /** The rows of the unit vectors that the wanted vectors start from. */
  Units,
  /** How many. */
  Wanted,
  Output,
  OutputImaginary,
  Words,
}
