// The binary layout that the TypeScript side writes and the AssemblyScript side reads. This file is
// compiled as both, so it holds nothing but integer constants and enums.
//
// Records are runs of 32-bit words. They are never floats to be converted: V8 moves such a
// conversion into the loops that use its result.

/** Rows in a tile. Sixteen would need more SIMD registers than x64 has, and twice the cache. */
export const LANES = 8;
/** Fewer rows than this are not worth transposing into a tile. */
export const FEWEST_LANES = 3;
/** Columns of a tile that are computed before they are transposed back, within the first-level cache. */
export const TILE_STRIP = 128;
/** Elements of a vector that one chunk of work covers. */
export const VECTOR_CHUNK = 16384;
/** Elements that a vector kernel treats at once. */
export const VECTOR_STRIP = 1024;
/** Rows that are added up in one sweep. More streams than this defeat the hardware's prefetching. */
export const ROW_BATCH = 16;
/** Scratch bytes for the short lists of a kernel. */
export const LIST_BYTES = 1024;

export enum CombineJob {
  Length,
  InputCount,
  OutputCount,
  /** Address of the operands: inputs, then outputs. */
  Operands,
  /** Address of the f64 coefficients, one row an output. */
  Coefficients,
  /** Address of one f64 a chunk: the squared norm of the last output. */
  Sums,
}

export enum DotsJob {
  Length,
  Count,
  /** Address of the operands: the many, then the one. */
  Operands,
  /** Address of `Count` f64 a chunk. */
  Sums,
}

export enum RandomJob {
  Length,
  Output,
  Seed,
}

/** y = scale · A x + shift · x + keep · y, for Kronecker and sparse products. */
export enum ProductJob {
  X,
  Y,
  /** Address of three f64: scale, keep and shift. */
  Factors,
  /** Address of one f64 a chunk for x · y, or 0 if that is not wanted. */
  Sums,
  /** Address of the matrix's program. */
  Program,
  /** The operands of a sparse matrix. */
  RowStarts,
  ColumnIndices,
  Values,
}

// In a Kronecker program, addresses count bytes from the program's start.

export enum ProgramField {
  Chunks,
  /** The most columns of any block, rounded up to a multiple of 8. */
  Width,
  /** `Width` if any block uses tiles, else 0. */
  TileWidth,
}

/** A range of rows of one output block. */
export enum ChunkField {
  Block,
  FirstRow,
  EndRow,
  Count,
}

export enum BlockField {
  /** Where the block starts in y. */
  Offset,
  Columns,
  /** The right factor (`RightField`) of the term 1 ⊗ B with the diagonal, or 0. */
  Own,
  /** Where that term's input block starts in x. */
  OwnSource,
  /** The left factor of all terms A ⊗ 1: row starts, each entry's start in x, and f64 values. */
  LeftStarts,
  LeftSources,
  LeftValues,
  /** Records (`TermField`) of the terms A ⊗ B. */
  Terms,
  TermCount,
}

export enum TermField {
  SourceColumns,
  LeftStarts,
  LeftSources,
  LeftValues,
  /** The right factor (`RightField`), or 0 if it is given as runs. */
  Right,
  /** 24 bytes a run: output column, input column, length, padding, and an f64 value. */
  Runs,
  RunCount,
  Count,
}

/** A sparse matrix that acts on the columns of a tile. */
export enum RightField {
  /** For each row and one more, the address of its first pair. */
  Starts,
  /** Per column, 16 bytes: the byte offsets of its two classes in the table, and an f64. Or 0. */
  Classes,
  /** The diagonal's values by tile, class and lane. */
  Table,
  TableBytesPerTile,
}

/** Entries of a right factor come in pairs: two f64 values, then two byte offsets into the tile. */
export const PAIR_BYTES = 24;

/** Lanes that one chunk of the strided product covers. */
export const STRIDED_LANES = 16;

/** y[i · StateStride + l · LaneStride] += scale Σ_j A_ij x[j · StateStride + l · LaneStride], for each lane l. */
export enum StridedJob {
  X,
  Y,
  /** Address of one f64. */
  Scale,
  States,
  Lanes,
  StateStride,
  LaneStride,
  RunCount,
  Runs,
  ColumnIndices,
  Values,
}

/** Target rows that the coupled product computes at once. */
export const COUPLED_TARGETS = 8;

/** The nine words with which the records of the coupled and the batched kernel start. */
export enum DirectJob {
  X,
  Y,
  Scale,
  /** Its addresses count words from its start. */
  Program,
  Pairs,
  Modes,
  Table,
  PairCount,
  Half,
}

/** The program begins with a `CoupledChunk` for each chunk. */
export enum CoupledJob {
  /** Bytes of scratch space for the source tile, and for the list of a group's pairs. */
  TileBytes = 9,
  ListBytes,
}

/** A chunk is one row group. */
export enum BatchedJob {
  /** The address of each chunk's group: its number and count of blocks; for each block its number, columns, count and rows. */
  Groups = 9,
  /**
   * Each family has its counts of slots and batches, and each slot's mode and block. A batch has its first and end slot,
   * its count and numbers of groups, and for each group and slot 2 (column + 1), plus 1 for a minus sign, or 0.
   */
  Families,
  FamiliesEnd,
  DirectoryBytes,
  SlotBytes,
  TileBytes,
  BatchBytes,
}

export enum CoupledLink {
  Source,
  Target,
  /** The number of the column group. It ascends within a list. */
  Group,
  Count,
}

/** A range of columns of one output block. */
export enum CoupledChunk {
  FirstColumn,
  Width,
  Passes,
  PassCount,
  Count,
}

/** What one input block gives to a chunk. */
export enum CoupledPass {
  SourceColumns,
  /** Each has its number and two counts, then sources and targets: where the row starts, and twice its mode plus 1 for a minus sign. */
  Groups,
  GroupsEnd,
  /** Each list has its pair and its counts of links with plus and with minus; then each `CoupledLink`. */
  Links,
  LinksEnd,
  Count,
}
