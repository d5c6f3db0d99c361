// The Hamiltonian of general integrals on determinants, in the order of the blocks, without a many-body matrix.

import { type Integrals, type IntegralTables, integralTables } from "@manybody/core";
import { directOperator, type Operator } from "@manybody/linalg";
import type { Side } from "./blocks";
import { type StringMatrix, sameSpinMatrix } from "./same-spin";

function diagonalOf(
  { modes, pairs, pairCount, re }: IntegralTables,
  [up, down]: Side[],
  factors: readonly StringMatrix[][],
  dimension: number,
): Float64Array {
  const diagonal = new Float64Array(dimension);
  const { orbitals, electrons } = down.strings;
  const potential = new Float64Array(orbitals);
  let at = 0;
  factors.forEach(([left, right], block) => {
    const occupied = Uint16Array.from(down.members[block].flatMap((rank) => [...down.strings.at(rank)]));
    up.members[block].forEach((rank, row) => {
      potential.fill(0);
      for (const p of up.strings.at(rank))
        for (let r = 0; r < orbitals; r++)
          potential[r] +=
            re.twoBody[pairs[p * (modes + 1)] * pairCount + pairs[(orbitals + r) * (modes + 1)]];
      for (let column = 0; column < right.diagonal.length; column++) {
        let value = left.diagonal[row] + right.diagonal[column];
        for (let next = column * electrons; next < (column + 1) * electrons; next++)
          value += potential[occupied[next]];
        diagonal[at++] = value;
      }
    });
  });
  return diagonal;
}

export function directProduct(
  integrals: Integrals,
  [up, down]: [Side, Side],
): { operator: Operator; diagonal(): Float64Array } {
  const tables = integralTables(integrals);
  const { modes, pairs, pairCount, re, im } = tables;
  const { orbitals } = up.strings;
  const parts = (im ? [re, im] : [re]).map((part) => ({
    table: part.twoBody,
    factors: up.members.map((_, block): [StringMatrix, StringMatrix] => [
      sameSpinMatrix(tables, part, up, block, part === re ? integrals.constant : 0),
      sameSpinMatrix(tables, part, down, block, 0),
    ]),
  }));
  const operator = directOperator({
    modes,
    pairs: new Uint32Array(pairs.buffer),
    pairCount,
    parts,
    blocks: up.members.map((ranks, block) => [ranks.length, down.members[block].length]),
    forEachGroup(visit) {
      const { created } = up.strings;
      for (let start = 0; start < created.length; start += orbitals) {
        visit(
          [...created.subarray(start, start + orbitals)].flatMap((signed, mode) => {
            const rank = Math.abs(signed) - 1;
            return signed === 0 || up.blocks[rank] < 0
              ? []
              : { block: up.blocks[rank], row: up.places[rank], mode, sign: Math.sign(signed) };
          }),
        );
      }
    },
    forEachLink(block, column, visit) {
      const { created, removed, electrons } = down.strings;
      const rank = down.members[block][column];
      down.strings.at(rank).forEach((r, position) => {
        for (let s = 0; s < orbitals; s++) {
          const signed = created[removed[rank * electrons + position] * orbitals + s];
          const source = Math.abs(signed) - 1;
          const pair = pairs[(orbitals + r) * modes + orbitals + s];
          if (signed !== 0 && pair !== 0 && down.blocks[source] >= 0)
            visit(pair, down.blocks[source], down.places[source], position % 2 === 0 ? signed : -signed);
        }
      });
    },
  });
  return { operator, diagonal: () => diagonalOf(tables, [up, down], parts[0].factors, operator.shape[0]) };
}
