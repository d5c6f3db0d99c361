// The product A ⊗ 1 + 1 ⊗ B + Σ V E ⊗ F of direct configuration interaction.

import { planBatched } from "./batched-program";
import type { BlasLocation } from "./blas";
import { withCall } from "./call";
import { planCoupled } from "./coupled-program";
import { blasSetting, findBlas } from "./find-blas";
import { type CoupledPlan, type CoupledTerms, entryOf } from "./groups";
import { currentHeap } from "./heap-lifetime";
import { STRIDED_LANES } from "./layout";
import { type Panels, panelsOf } from "./panels";
import { threadCount } from "./pool";
import { checkOperands, type ProductFactors, type ProductKernel, type SparseRows } from "./product";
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
  /** Times the identity. */
  readonly constant: number;
  readonly parts: readonly DirectPart[];
}

// Below this, binding a library on each thread takes about as long as it can save.
const LEAST_WORK_FOR_BLAS = 5e8;

/** Takes the system's BLAS if there is one and it is estimated to be faster. */
function choosePlan(terms: CoupledTerms): CoupledPlan & { blas?: BlasLocation } {
  const own = planCoupled(terms, threadCount());
  const always = blasSetting() === "always";
  const blas = (always || own.work > LEAST_WORK_FOR_BLAS) && currentHeap().shared ? findBlas() : undefined;
  const batched = blas && planBatched(terms);
  return batched && batched.work < (always ? Number.MAX_VALUE : own.work) ? { ...batched, blas } : own;
}

/** One kernel for each part. Vectors that are not a workspace's are copied in whole. */
export function directKernels(product: DirectProduct): (ProductKernel & { readonly blas?: string })[] {
  const { blocks, modes, pairs, pairCount, half = false } = product;
  const { work, blas, build } = choosePlan(product);
  const { kernel, words, launches, scratchBytes } = build();
  const sides = half ? [0] : [0, 1];
  const dimension = blocks.reduce((total, [rows, columns]) => total + rows * columns, 0);
  const stridedBytes = (states: number): number => 16 * STRIDED_LANES * states;
  const mostScratch = Math.max(scratchBytes, stridedBytes(Math.max(...blocks.flat())));

  return product.parts.map(({ factors, table }, part) => {
    const known = new Map<SparseRows, Panels>();
    const panels = factors.map((pair) =>
      sides.map((side) => entryOf(known, pair[side], () => panelsOf(pair[side]))),
    );
    const tables = [
      words,
      pairs,
      table,
      ...panels.flat().flatMap(({ runs, columnIndices, values }) => [runs, columnIndices, values]),
    ];
    leaveRoomFor(tables.reduce((bytes, { byteLength }) => bytes + byteLength, 2 * mostScratch));

    function multiply(
      x: Float64Array,
      y: Float64Array,
      { scale = 1, shift = 0, keep = 0 }: ProductFactors = {},
    ): void {
      checkOperands([dimension, dimension], x, y);
      combineVectors([y], [y, x], [keep, part === 0 ? shift + scale * product.constant : shift]);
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
        const head = [
          from,
          to,
          scaleAddress,
          program,
          pairsAddress,
          modes,
          tableAddress,
          pairCount,
          Number(half),
        ];
        for (const { record, chunks } of launches)
          launch(kernel, {
            record: [...head, ...record],
            chunks,
            work: work / launches.length,
            scratchBytes,
            blas,
          });
        let offset = 0;
        blocks.forEach((shape, block) => {
          for (const side of sides) {
            const [states, lanes] = [shape[side], shape[1 - side]];
            const first = 3 * (sides.length * block + side);
            launch("strided", {
              record: [
                from + offset,
                to + offset,
                scaleAddress,
                states,
                lanes,
                ...(side === 0 ? [lanes, 1] : [1, states]),
                panels[block][side].runs.length / 2,
                ...matrices.slice(first, first + 3),
              ],
              chunks: Math.ceil(lanes / STRIDED_LANES),
              work: lanes * panels[block][side].values.length,
              scratchBytes: stridedBytes(states),
            });
          }
          offset += 8 * shape[0] * shape[1];
        });
        if (copies[1]) y.set(heap.doubles.subarray(to / 8, to / 8 + dimension));
      }, heap);
    }
    return {
      work: blocks
        .flatMap((shape, block) => sides.map((side) => shape[1 - side] * panels[block][side].values.length))
        .reduce((total, own) => total + own, work),
      blas: blas?.library,
      multiply,
      multiplyAndDot(x: Float64Array, y: Float64Array, factorsOfProduct?: ProductFactors): number {
        multiply(x, y, factorsOfProduct);
        return dotProducts([x], y)[0];
      },
    };
  });
}
