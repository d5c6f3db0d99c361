// Whether exact diagonalisation can split its vectors over ranks.

import { withRanks } from "@manybody/linalg/ranks";
import { type Space, shareLengths, withoutSymmetries } from "@manybody/operators";
import { planHamiltonian } from "./eigenstates-plan";
import type { TaskContext } from "./task-type";

// A smaller share is not worth its messages.
const SMALLEST_SHARE = 1000;
const SHARE_PER_STATE = 50;

/** Why one rank must solve in this space alone: nothing if it need not, and "" if the space is simply too small or too large. */
export function reasonToStayAlone(
  space: Space,
  count: number,
  context: Pick<TaskContext, "model">,
  ranks: Parameters<typeof withRanks>[0],
): string | undefined {
  const least = Math.max(SMALLEST_SHARE, SHARE_PER_STATE * count);
  if (space.dimension < least * ranks.size || !(space.dimension < 2 ** 32 * ranks.size)) return "";
  if (withoutSymmetries(space) !== space) return "a symmetry sector is not split";
  return withRanks(ranks, () => {
    if (shareLengths(space).some((length) => length < least))
      return "the space has too few rows for so many ranks";
    return planHamiltonian(context, space).hasDiagonal ? "general integrals are not split" : undefined;
  });
}

export function unsplitKey<Options extends object>(
  options: Options,
  keys: readonly (keyof Options & string)[],
): string | undefined {
  const key = keys.find((own) => options[own] !== undefined);
  return key && `${key} needs a whole vector`;
}
