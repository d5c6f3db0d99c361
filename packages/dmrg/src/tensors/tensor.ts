// A tensor is a block-diagonal matrix. Its rows are a site fused with one of its bonds. Its columns are the other bond,
// or for a pair of sites the second one with its far bond.

import { isComplex, type Vector } from "@manybody/core";
import { combine, type Dtype, norm, type Workspace, workVectors, zeroVector } from "@manybody/linalg";
import { type Block, orthonormalizeBlocks, ProductPlan, transposed } from "@manybody/linalg/blocks";
import { type Chain, type Direction, reversed } from "../chain/chain";
import { Bond, Fused, Layout, rowsOf } from "./spaces";

export interface Tensor<Columns extends Bond = Bond> {
  readonly rows: Fused;
  readonly columns: Columns;
  readonly layout: Layout;
  readonly data: Vector;
}

export type Pair = Tensor<Fused>;

/**
 * The tensors stand in the order of a sweep in this direction. Each has its site fused with the bond ahead, and
 * orthonormal columns. The first has one column, and so holds the norm.
 */
export interface State {
  readonly direction: Direction;
  readonly tensors: readonly Tensor[];
}

export const dtypeOf = (...vectors: Vector[]): Dtype => (vectors.some(isComplex) ? "complex" : "real");

export function allocate(length: number, dtype: Dtype, workspace?: Workspace): Vector {
  return workspace ? workVectors(workspace, 1, length, dtype)[0] : zeroVector(length, dtype);
}

/** Lists sums on some vectors, each in the slot of its place in the list, and runs them once. */
export function compute(vectors: readonly Vector[], list: (plan: ProductPlan) => void): void {
  const plan = new ProductPlan(vectors.map((vector) => dtypeOf(vector)));
  list(plan);
  plan.run(vectors);
}

/** In a workspace, its entries are arbitrary at first. */
export function newTensor<Columns extends Bond>(
  rows: Fused,
  columns: Columns,
  dtype: Dtype,
  workspace?: Workspace,
): Tensor<Columns> {
  const layout = new Layout(rows, columns);
  return { rows, columns, layout, data: allocate(layout.length, dtype, workspace) };
}

export function blocksOf({ layout }: Pick<Tensor, "layout">): Block[] {
  const blocks: Block[] = [];
  layout.forEach(0, (block) => blocks.push(block));
  return blocks;
}

/** The same numbers, with the site fused to the other bond. */
export function turned(chain: Chain, tensor: Tensor, workspace?: Workspace): Tensor {
  const { rows: old, layout } = tensor;
  const rows = new Fused(chain, tensor.columns, old.position, reversed(old.direction));
  const result = newTensor(rows, old.inner, dtypeOf(tensor.data), workspace);
  compute([tensor.data, result.data], (plan) =>
    result.layout.forEach(1, (block, sector, inner) => {
      for (const part of rows.parts[sector]) {
        if (!part) continue;
        const from = old.partsOfInner[inner][part.state];
        plan.add(
          plan.target(rowsOf(block, part)),
          0,
          1,
          transposed(rowsOf(layout.blockOf(0, from.sector) as Block, from)),
        );
      }
    }),
  );
  return result;
}

/** Contracts the columns of two tensors. */
export function joined(behind: Tensor, ahead: Tensor, workspace?: Workspace): Pair {
  const pair = newTensor(behind.rows, ahead.rows, dtypeOf(behind.data, ahead.data), workspace);
  compute([behind.data, ahead.data, pair.data], (plan) =>
    pair.layout.forEach(2, (block, row, column) => {
      const [target, first, second] = [
        plan.target(block),
        behind.layout.blockOf(0, row),
        ahead.layout.blockOf(1, column),
      ];
      if (first && second) plan.add(target, 0, 1, first, transposed(second));
    }),
  );
  return pair;
}

/** What is left of a pair for its second site, once the first has this orthonormal basis. */
export function remainder(pair: Pair, basis: Tensor): Tensor {
  const rest = newTensor(pair.columns, basis.columns, dtypeOf(pair.data));
  compute([pair.data, basis.data, rest.data], (plan) =>
    rest.layout.forEach(2, (block, row) => {
      const charge = rest.rows.charges[row];
      const [whole, own] = [pair.layout.blockWith(0, charge), basis.layout.blockWith(1, charge)] as Block[];
      plan.add(plan.target(block), 0, 1, transposed(whole), { ...own, isConjugated: true });
    }),
  );
  return rest;
}

/** A tensor whose blocks have this many columns, by row sector, and stand back to back in `data`. */
export function basisFrom(rows: Fused, counts: readonly number[], data: Vector): Tensor {
  const columns = new Bond(
    rows.charges.filter((_, row) => counts[row] > 0),
    counts.filter((count) => count > 0),
  );
  return { rows, columns, layout: new Layout(rows, columns), data };
}

/** Orthonormal columns that span the tensor's. */
export function orthonormalized(tensor: Tensor): Tensor {
  const { rows, columns, layout, data } = tensor;
  const counts = layout.blocks.map((block, row) =>
    block ? Math.min(rows.sizes[row], columns.sizes[block.column]) : 0,
  );
  return basisFrom(rows, counts, orthonormalizeBlocks(data, blocksOf(tensor)));
}

export function normalize(vector: Vector): void {
  combine(vector, [vector], [1 / norm(vector)]);
}
