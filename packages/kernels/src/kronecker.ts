// Turns a sum of Kronecker products into the program that `assembly/kronecker.ts` runs.

import type { DiagonalTerm } from "./diagonal-table";
import { findRuns, type LeftFactor, writeLeft, writeRight, writeRuns } from "./factor-tables";
import {
  blockOffsets,
  checkTerms,
  isSparse,
  type KroneckerMatrix,
  type KroneckerTerm,
  toSparse,
} from "./kronecker-terms";
import {
  BlockField,
  ChunkField,
  FEWEST_LANES,
  LANES,
  LIST_BYTES,
  ProgramField,
  ROW_BATCH,
  TermField,
  TILE_STRIP,
} from "./layout";
import { type ProductKernel, productKernel, type SparseRows } from "./product";
import { ProgramWriter } from "./program-writer";

const ELEMENTS_PER_CHUNK = 8192;
// A tile costs about as much as this many runs for each column, before its first entry.
const RUNS_PER_COLUMN = 0.75;
// Sparse left factors fill few lanes of eight adjacent rows, so their chunks are taller.
const MOST_ROWS_FOR_TILED_TERMS = 128;
const FEWEST_CHUNKS = 8;

/** The terms of one output block, sorted by the way in which the kernel applies them. */
interface SortedTerms {
  /** The input block of `diagonal` and `rights`, which share one tile. */
  ownSource?: number;
  readonly diagonal: DiagonalTerm[];
  readonly rights: SparseRows[];
  readonly lefts: LeftFactor[];
  readonly products: { left: LeftFactor; right: SparseRows }[];
}

function sortTerms(matrix: KroneckerMatrix, terms: readonly KroneckerTerm[], offsets: number[]): SortedTerms {
  const sorted: SortedTerms = { diagonal: [], rights: [], lefts: [], products: [] };
  // Diagonal terms go first, because they gain the most from the tile.
  const isDiagonal = (term: KroneckerTerm): number => Number(!isSparse(term.left) && !isSparse(term.right));
  for (const { source, target, left, right } of terms.toSorted((a, b) => isDiagonal(b) - isDiagonal(a))) {
    const [rows, columns] = matrix.targetBlocks[target];
    const sourceColumns = matrix.sourceBlocks[source][1];
    const mayOwn = (sorted.ownSource ?? source) === source && sourceColumns === columns;
    if (mayOwn && !isSparse(left) && !isSparse(right)) {
      sorted.ownSource = source;
      sorted.diagonal.push({ left, right });
    } else if (mayOwn && left === undefined) {
      sorted.ownSource = source;
      sorted.rights.push(toSparse(right, columns));
    } else {
      const factor = { matrix: toSparse(left, rows), sourceOffset: offsets[source], sourceColumns };
      if (right === undefined) sorted.lefts.push(factor);
      else sorted.products.push({ left: factor, right: toSparse(right, columns) });
    }
  }
  return sorted;
}

interface WrittenBlock {
  readonly address: number;
  readonly rowsPerChunk: number;
  readonly work: number;
  readonly usesTiles: boolean;
}

function writeBlock(
  writer: ProgramWriter,
  { ownSource, diagonal, rights, lefts, products }: SortedTerms,
  [rows, columns]: readonly number[],
  offset: number,
  sourceOffsets: number[],
): WrittenBlock {
  let work = 4 * rows * columns;
  for (const right of rights) work += rows * right.values.length;
  for (const left of lefts) work += columns * left.matrix.values.length;
  let hasTiledTerms = false;
  const terms = products.map(({ left, right }) => {
    work += left.matrix.values.length * (columns + right.values.length);
    const runs = findRuns(right, RUNS_PER_COLUMN * columns);
    hasTiledTerms ||= runs === undefined;
    const [starts, sources, values] = writeLeft(writer, [left], rows);
    return {
      [TermField.SourceColumns]: left.sourceColumns,
      [TermField.LeftStarts]: starts,
      [TermField.LeftSources]: sources,
      [TermField.LeftValues]: values,
      [TermField.Right]: runs ? 0 : writeRight(writer, [right], [], rows, columns),
      [TermField.Runs]: runs ? writeRuns(writer, runs) : 0,
      [TermField.RunCount]: runs?.length ?? 0,
    };
  });
  const [starts, sources, values] = writeLeft(writer, lefts, rows);
  const address = writer.records([
    {
      [BlockField.Offset]: offset,
      [BlockField.Columns]: columns,
      [BlockField.Own]: ownSource === undefined ? 0 : writeRight(writer, rights, diagonal, rows, columns),
      [BlockField.OwnSource]: sourceOffsets[ownSource ?? 0],
      [BlockField.LeftStarts]: starts,
      [BlockField.LeftSources]: sources,
      [BlockField.LeftValues]: values,
      [BlockField.Terms]: writer.records(terms),
      [BlockField.TermCount]: terms.length,
    },
  ]);
  const forLanes = hasTiledTerms ? Math.min(MOST_ROWS_FOR_TILED_TERMS, rows / FEWEST_CHUNKS) : 0;
  return {
    address,
    rowsPerChunk: LANES * Math.ceil(Math.max(ELEMENTS_PER_CHUNK / columns, forLanes) / LANES),
    work,
    usesTiles: rows >= FEWEST_LANES && (hasTiledTerms || ownSource !== undefined),
  };
}

/** The product with a sum of Kronecker products between blocks. It stores the factors alone. */
export function kroneckerKernel(matrix: KroneckerMatrix): ProductKernel {
  const sourceOffsets = blockOffsets(matrix.sourceBlocks);
  const targetOffsets = blockOffsets(matrix.targetBlocks);
  checkTerms(matrix);
  const termsByTarget = matrix.targetBlocks.map((): KroneckerTerm[] => []);
  for (const term of matrix.terms) termsByTarget[term.target].push(term);

  const writer = new ProgramWriter();
  const chunks: Record<number, number>[] = [];
  let work = 0;
  let largestChunk = 0;
  let usesTiles = false;
  matrix.targetBlocks.forEach((shape, target) => {
    const [rows, columns] = shape;
    if (rows * columns === 0) return;
    const sorted = sortTerms(matrix, termsByTarget[target], sourceOffsets);
    const block = writeBlock(writer, sorted, shape, targetOffsets[target], sourceOffsets);
    for (let row = 0; row < rows; row += block.rowsPerChunk) {
      chunks.push({
        [ChunkField.Block]: block.address,
        [ChunkField.FirstRow]: row,
        [ChunkField.EndRow]: Math.min(rows, row + block.rowsPerChunk),
      });
    }
    work += block.work;
    largestChunk = Math.max(largestChunk, Math.min(rows, block.rowsPerChunk) * columns);
    usesTiles ||= block.usesTiles;
  });

  const widest = [...matrix.sourceBlocks, ...matrix.targetBlocks].reduce(
    (most, shape) => Math.max(most, shape[1]),
    1,
  );
  const width = 8 * Math.ceil(widest / 8);
  const tileWidth = usesTiles ? width : 0;
  return productKernel({
    kernel: "kronecker",
    shape: [targetOffsets[matrix.targetBlocks.length], sourceOffsets[matrix.sourceBlocks.length]],
    program: writer.finish({
      [ProgramField.Chunks]: writer.records(chunks),
      [ProgramField.Width]: width,
      [ProgramField.TileWidth]: tileWidth,
    }),
    arrays: [],
    streamed: false,
    chunks: chunks.length,
    work,
    // As `placeScratch` lays it out. Pages that a product does not touch cost nothing.
    scratchBytes:
      LIST_BYTES +
      8 * (LANES * (tileWidth + TILE_STRIP) + (2 * LANES + 1 + ROW_BATCH) * width + largestChunk),
  });
}
