// Decompositions of many blocks of one vector at once. The results' blocks are row-major, and stand back to back.

import type { Vector } from "@manybody/core";
import { basesOfBlocks, eigenpairsOfBlocks, type MatrixPlace } from "@manybody/kernels";
import { partsOf, vectorOf } from "../vectors";

/**
 * Of Hermitian blocks, whose lower triangles are read. `choose` sees all eigenvalues, sorted from the given `end`, and
 * says how many eigenvectors it wants of each block. They are returned as columns.
 */
export function diagonalizeBlocks(
  data: Vector,
  blocks: readonly MatrixPlace[],
  end: "lowest" | "highest",
  choose?: (values: number[][]) => readonly number[],
): { values: number[][]; vectors: Vector } {
  const { values, vectors } = eigenpairsOfBlocks(partsOf(data), blocks, end, choose);
  return { values, vectors: vectorOf(vectors) };
}

/** The Q of each block's thin QR decomposition. */
export function orthonormalizeBlocks(data: Vector, blocks: readonly MatrixPlace[]): Vector {
  return vectorOf(basesOfBlocks(partsOf(data), blocks));
}
