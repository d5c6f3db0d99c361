// The product A ⊗ 1 + 1 ⊗ B + Σ V E ⊗ F of direct configuration interaction.

import { withCall } from "./call";
import { type CoupledTerms, coupledProgram } from "./coupled-program";
import { currentHeap } from "./heap-lifetime";
import { STRIDED_LANES } from "./layout";
import { threadCount } from "./pool";
import {
  checkOperands,
  checkSparseRows,
  type ProductFactors,
  type ProductKernel,
  type SparseRows,
} from "./product";
import { combineVectors, dotProducts } from "./vectors";
import { leaveRoomFor } from "./workspace";

/** The real or the imaginary part of the numbers. */
export interface DirectPart {
  /** For each block, the matrices on its rows and on its columns. */
  readonly factors: readonly (readonly [SparseRows, SparseRows])[];
  /** `pairCount` rows, one for each F, and as many columns. Column 0 is zero. */
  readonly table: Float64Array;
}

export interface DirectProduct extends CoupledTerms {
  readonly modes: number;
  /** At p · modes + q, the table's column for E_p E_q†. */
  readonly pairs: Uint32Array;
  readonly pairCount: number;
  readonly parts: readonly DirectPart[];
}

/** One kernel for each part. Vectors that are not a workspace's are copied in whole. */
export function directKernels(product: DirectProduct): ProductKernel[] {
  const { blocks, modes, pairs, pairCount } = product;
  const { words, chunks, work, tileBytes, listBytes, scratchBytes } = coupledProgram(product, threadCount());
  const dimension = blocks.reduce((total, [rows, columns]) => total + rows * columns, 0);
  const stridedBytes = (states: number): number => 8 * STRIDED_LANES * (states + 1);
  const mostScratch = Math.max(scratchBytes, stridedBytes(Math.max(...blocks.flat())));

  return product.parts.map(({ factors, table }) => {
    factors.flat().forEach(checkSparseRows);
    const tables = [
      words,
      pairs,
      table,
      ...factors.flat().flatMap(({ rowStarts, columnIndices, values }) => [rowStarts, columnIndices, values]),
    ];
    leaveRoomFor(tables.reduce((bytes, { byteLength }) => bytes + byteLength, 2 * mostScratch));

    function multiply(
      x: Float64Array,
      y: Float64Array,
      { scale = 1, shift = 0, keep = 0 }: ProductFactors = {},
    ): void {
      checkOperands([dimension, dimension], x, y);
      combineVectors([y], [y, x], [keep, shift]);
      const heap = currentHeap();
      const copies = [x, y].map((vector) => !heap.holds(vector));
      const [program, pairsAddress, tableAddress, ...matrices] = heap.cache(
        tables,
        mostScratch + 4096 + 8 * dimension * copies.filter(Boolean).length,
      );
      withCall((call) => {
        const [from, to] = [x, y].map((vector, at) => (copies[at] ? heap.push(vector) : vector.byteOffset));
        const scaleAddress = heap.push(Float64Array.of(scale));
        const launch: typeof call.run = (kernel, job) => withCall((inner) => inner.run(kernel, job), heap);
        launch("coupled", {
          record: [
            from,
            to,
            scaleAddress,
            program,
            pairsAddress,
            modes,
            tableAddress,
            pairCount,
            tileBytes,
            listBytes,
          ],
          chunks,
          work,
          scratchBytes,
        });
        let offset = 0;
        blocks.forEach((shape, block) => {
          for (const side of [0, 1]) {
            const [states, lanes] = [shape[side], shape[1 - side]];
            const first = 6 * block + 3 * side;
            launch("strided", {
              record: [
                from + offset,
                to + offset,
                scaleAddress,
                states,
                lanes,
                ...(side === 0 ? [lanes, 1] : [1, states]),
                ...matrices.slice(first, first + 3),
              ],
              chunks: Math.ceil(lanes / STRIDED_LANES),
              work: lanes * factors[block][side].values.length,
              scratchBytes: stridedBytes(states),
            });
          }
          offset += 8 * shape[0] * shape[1];
        });
        if (copies[1]) y.set(heap.doubles.subarray(to / 8, to / 8 + dimension));
      }, heap);
    }
    return {
      work: blocks.reduce(
        (total, [rows, columns], block) =>
          total + columns * factors[block][0].values.length + rows * factors[block][1].values.length,
        work,
      ),
      multiply,
      multiplyAndDot(x: Float64Array, y: Float64Array, factorsOfProduct?: ProductFactors): number {
        multiply(x, y, factorsOfProduct);
        return dotProducts([x], y)[0];
      },
    };
  });
}
