// Where one electron goes.

import type { Labels } from "../system/charges";
import type { Hamiltonian } from "../system/hamiltonian";
import { sizeOf } from "../walkers/settings";
import { AliasTables } from "./alias-tables";

const MOST_NUMBERS_IN_ROWS = 4e6;

export interface SingleTables {
  /** One for each mode i, over the numbers of the entries. */
  readonly tables: AliasTables;
  /** Three doubles each: the target a, one over its weight, and h_ai. */
  readonly entries: Float64Array;
  /** For each entry, ⟨aq||iq⟩ for all q. Empty where the kernel looks these up instead. */
  readonly rows: Float64Array;
}

/** A heat bath weighs a move by its element in the reference, plus what one more electron might add to it. */
export function singleTables(hamiltonian: Hamiltonian, { ofMode }: Labels, isUniform: boolean): SingleTables {
  const { modes, sites, reference, scatters, oneBody } = hamiltonian.data;
  const all = [...ofMode.keys()];
  function row(a: number, i: number, part: (re: number, im: number) => number): number[] {
    return (scatters ? all : []).map((q) => {
      hamiltonian.double(a, q, i, q);
      return part(hamiltonian.re, hamiltonian.im);
    });
  }
  const moves = all.map((i) =>
    all.flatMap((a) => {
      if (a === i || a < sites !== i < sites || ofMode[a] !== ofMode[i]) return [];
      const spread = Math.max(0, ...row(a, i, sizeOf));
      hamiltonian.single(a, i, reference);
      const weight = sizeOf(hamiltonian.re, hamiltonian.im) + spread;
      return weight > 0 ? { i, a, weight: isUniform ? 1 : weight } : [];
    }),
  );
  const flat = moves.flat();
  const tables = new AliasTables(modes, flat.length);
  let number = 0;
  for (const [i, own] of moves.entries())
    tables.add(
      i,
      own.map(() => number++),
      own.map(({ weight }) => weight),
    );
  const hasRows = scatters && !hamiltonian.isComplex && flat.length * modes <= MOST_NUMBERS_IN_ROWS;
  const rows = new Float64Array(hasRows ? flat.length * modes : 0);
  if (hasRows)
    for (const [at, { i, a }] of flat.entries())
      rows.set(
        row(a, i, (re) => re),
        at * modes,
      );
  return {
    tables,
    rows,
    entries: Float64Array.from(
      flat.flatMap(({ i, a, weight }) => [a, 1 / weight, oneBody[2 * sites * a + i]]),
    ),
  };
}
