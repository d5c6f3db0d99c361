// A diagonal d(i, j) = Σ_k u_k(i) v_k(j) would cost a whole vector to store, or one multiply-add for
// each k to recompute. But the v_k are occupations, so for half of the k the columns fall into few
// classes of equal values (2^7 for seven sites). Two small tables then give
// d(i, j) = T[i, first class of j] + T[i, second class of j] + w(j).

import { LANES } from "./layout";
import type { ProgramWriter } from "./program-writer";

/** u ⊗ v. A missing factor is all ones. */
export interface DiagonalTerm {
  readonly left?: Float64Array;
  readonly right?: Float64Array;
}

type MixedTerm = Required<DiagonalTerm>;

interface Classes {
  readonly ofColumn: Uint32Array;
  /** One column of each class. */
  readonly examples: number[];
  /** The number of classes after each number of terms. */
  readonly counts: number[];
}

function classify(terms: readonly MixedTerm[], columns: number): Classes {
  const ofColumn = new Uint32Array(columns);
  let examples = [0];
  const counts = [1];
  for (const { right } of terms) {
    if (examples.length < columns) {
      examples = [...examples];
      const split = new Map<number, Map<number, number>>();
      for (let column = 0; column < columns; column++) {
        const old = ofColumn[column];
        if (right[column] === right[examples[old]]) continue;
        const byValue = split.get(old) ?? new Map<number, number>();
        split.set(old, byValue);
        ofColumn[column] = byValue.get(right[column]) ?? examples.push(column) - 1;
        byValue.set(right[column], ofColumn[column]);
      }
    }
    counts.push(examples.length);
  }
  return { ofColumn, examples, counts };
}

/** Splits the terms in two where that gives the fewest classes. */
function halves(terms: readonly MixedTerm[], columns: number): MixedTerm[][] {
  const forward = classify(terms, columns).counts;
  const backward = classify(terms.toReversed(), columns).counts.reverse();
  let best = 0;
  for (let cut = 1; cut <= terms.length; cut++) {
    if (forward[cut] + backward[cut] < forward[best] + backward[best]) best = cut;
  }
  return [terms.slice(0, best), terms.slice(best)];
}

export function writeDiagonal(
  writer: ProgramWriter,
  terms: readonly DiagonalTerm[],
  rows: number,
  columns: number,
): { classes: number; table: number; tableBytesPerTile: number } {
  const groups = halves(
    terms.filter((term): term is MixedTerm => term.left !== undefined && term.right !== undefined),
    columns,
  );
  const classes = groups.map((group) => classify(group, columns));
  const firstCount = classes[0].examples.length;
  const perTile = LANES * (firstCount + classes[1].examples.length);
  const table = writer.reserve(8 * perTile * Math.ceil(rows / LANES));
  const addToClass = (index: number, left: Float64Array | undefined, factor: number): void => {
    for (let row = 0; row < rows; row++) {
      const lane = row % LANES;
      table.doubles[((row - lane) / LANES) * perTile + LANES * index + lane] += left
        ? factor * left[row]
        : factor;
    }
  };
  groups.forEach((group, side) => {
    for (const { left, right } of group) {
      classes[side].examples.forEach((column, index) => {
        if (right[column] !== 0) addToClass(side * firstCount + index, left, right[column]);
      });
    }
  });

  const perColumn = writer.reserve(16 * columns);
  for (let column = 0; column < columns; column++) {
    perColumn.words[4 * column] = 8 * LANES * classes[0].ofColumn[column];
    perColumn.words[4 * column + 1] = 8 * LANES * (firstCount + classes[1].ofColumn[column]);
  }
  for (const { left, right } of terms) {
    if (!right) for (let index = 0; index < firstCount; index++) addToClass(index, left, 1);
    else if (!left)
      for (let column = 0; column < columns; column++) perColumn.doubles[2 * column + 1] += right[column];
  }
  return { classes: perColumn.address, table: table.address, tableBytesPerTile: 8 * perTile };
}
