// A ⊗ 1 mixes rows and leaves columns alone. So, slab by slab, each rank gets all rows of a few columns, applies A, and
// returns the result. A share travels twice, however many ranks there are.

import type { Communicator } from "@manybody/core";
import { type BlockTerm, blockKronecker } from "../kronecker";
import { fusedProduct } from "../operator";
import { dtypeOf, partsOf, workVectors } from "../vectors";
import { rowsOfRank } from "./context";
import { EXCHANGE_LENGTH, exchange, type RemotePart, type SharedBlock } from "./exchange";

// Narrower rows would leave the kernel's SIMD loops idle.
const NARROWEST = 16;

function addRow(y: Float64Array, to: number, x: Float64Array, from: number, length: number): void {
  for (let at = 0; at < length; at++) y[to + at] += x[from + at];
}

/** The terms all lead from `source` to `target`. */
export function transposedPart(
  terms: readonly BlockTerm[],
  source: SharedBlock,
  target: SharedBlock,
  ranks: Communicator,
): RemotePart {
  const { size } = ranks;
  const { columns } = source;
  const tallest = Math.max(source.rows, target.rows);
  const slabs = Math.ceil(columns / size / Math.max(NARROWEST, EXCHANGE_LENGTH / tallest));
  const width = Math.ceil(columns / size / slabs);
  const product = fusedProduct(
    blockKronecker({
      sourceBlocks: [[source.rows, width]],
      targetBlocks: [[target.rows, width]],
      terms: terms.map(({ left }) => ({ source: 0, target: 0, left })),
    }),
  );
  const forth = Array<number>(size).fill(source.count * width);
  const back = forth.map((_, rank) => rowsOfRank(target.rows, rank, size).count * width);

  function pack(buffer: Float64Array, x: Float64Array, firstColumn: number): void {
    for (let rank = 0, to = 0; rank < size; rank++) {
      const start = firstColumn + rank * width;
      // Past the last column the buffer keeps what it had, and its image is not read.
      const length = Math.max(0, Math.min(width, columns - start));
      for (let row = 0, from = source.offset + start; row < source.count; row++, from += columns, to += width)
        buffer.set(x.subarray(from, from + length), to);
    }
  }

  function addBack(buffer: Float64Array, y: Float64Array, firstColumn: number): void {
    for (let rank = 0, from = 0; rank < size; rank++) {
      const start = firstColumn + rank * width;
      const length = Math.min(width, columns - start);
      for (let row = 0, to = target.offset + start; row < target.count; row++, to += columns, from += width)
        addRow(y, to, buffer, from, length);
    }
  }

  return {
    add(x, y, scale, workspace): void {
      const [buffer] = workspace.vectors(1, size * width * Math.max(source.count, target.count));
      const [[panel], [image]] = [source, target].map(({ rows }) =>
        workVectors(workspace, 1, rows * width, dtypeOf(x)),
      );
      for (let column = 0; column < columns; column += size * width) {
        partsOf(x).forEach((part, which) => {
          pack(buffer, part, column);
          exchange(ranks, buffer, forth, partsOf(panel)[which]);
        });
        product.multiply(panel, image, { scale });
        partsOf(y).forEach((part, which) => {
          exchange(ranks, partsOf(image)[which], back, buffer);
          addBack(buffer, part, column);
        });
      }
    },
  };
}
