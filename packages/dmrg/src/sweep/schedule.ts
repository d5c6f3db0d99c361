// Decides each sweep from those before it, so that a run that resumes goes on as it would have.

import type { Sweep } from "./optimize";

export interface Schedule {
  readonly bondDimension: number;
  readonly noise: number;
  readonly tolerance?: number;
  readonly scale: number;
  readonly sites: number;
  /** Two sites see all of a term between neighbours, which then needs noise only at first. */
  readonly isNearestNeighbour: boolean;
}

// The bond dimension doubles from between this and twice this.
const SMALLEST = 24;
// Slow changes are cheapest to follow at the first bond dimension.
const MOST_SWEEPS = { first: 12, later: 4 };
// In units of the scale: the change of energy that ends the run for each site, and for each unit of discarded weight.
const TOLERANCE = { perSite: 1e-11, final: 0.1, growing: 1 };
export const LARGEST_OVERLAP = 1e-4;

/** The two directions truncate differently, so the energy may also repeat only every other sweep. */
function hasSettled(stage: readonly Sweep[], tolerance: number): boolean {
  const { energy } = stage[stage.length - 1];
  return stage.slice(-3, -1).some((earlier) => Math.abs(earlier.energy - energy) <= tolerance);
}

/** Nothing once the state has converged. */
export function nextSweep(
  sweeps: readonly Sweep[],
  schedule: Schedule,
): Pick<Sweep, "bondDimension" | "noise"> | undefined {
  const { bondDimension: largest, scale } = schedule;
  const ladder = [largest];
  while (ladder[0] >= 2 * SMALLEST) ladder.unshift(Math.ceil(ladder[0] / 2));
  const last = sweeps.at(-1);
  if (!last) return { bondDimension: ladder[0], noise: schedule.noise };
  const { bondDimension, noise, totalDiscardedWeight } = last;
  if (bondDimension > largest) return { bondDimension: largest, noise: 0 };
  const stage = sweeps.slice(
    sweeps.findLastIndex((sweep) => sweep.bondDimension !== bondDimension || sweep.noise !== noise) + 1,
  );
  const same = { bondDimension, noise };
  if (bondDimension === largest && noise === 0) {
    const tolerance =
      schedule.tolerance ??
      scale * Math.max(TOLERANCE.perSite * schedule.sites, TOLERANCE.final * totalDiscardedWeight);
    return hasSettled(stage, tolerance) && last.overlap <= LARGEST_OVERLAP ? undefined : same;
  }
  const most = stage.length === sweeps.length ? MOST_SWEEPS.first : MOST_SWEEPS.later;
  if (
    stage.length < most &&
    !hasSettled(stage, scale * Math.max(1e-6, TOLERANCE.growing * totalDiscardedWeight))
  )
    return same;
  const next = ladder.find((own) => own > bondDimension);
  if (next === undefined || schedule.isNearestNeighbour) return { bondDimension: next ?? largest, noise: 0 };
  return { bondDimension: next, noise: schedule.noise * (ladder[0] / next) ** 2 };
}
