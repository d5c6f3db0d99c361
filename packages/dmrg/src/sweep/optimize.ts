import type { Vector } from "@manybody/core";
import { combine, innerProducts } from "@manybody/linalg";
import { descend, escapeUpperLevel } from "./descend";
import { effectiveDiagonal } from "./effective";
import type { Sweeper } from "./pass";
import { type Truncation, truncated } from "./truncate";

/** One pass from an end of the chain to the other. */
export interface Sweep {
  /** The most that it allowed. */
  readonly bondDimension: number;
  readonly noise: number;
  /** At its end, with the penalty for overlaps with lower states. */
  readonly energy: number;
  /** The largest at any bond, and the sum over all. */
  readonly discardedWeight: number;
  readonly totalDiscardedWeight: number;
  /** The weight of the lower states in it. */
  readonly overlap: number;
}

export interface SweepSettings extends Truncation {
  /** The lower states are raised by this energy. */
  readonly penalty: number;
  readonly scale: number;
  /** What the operator leaves out. */
  readonly constant: number;
  onStep(step: number): void;
}

export function optimize(sweeper: Sweeper, settings: SweepSettings): Sweep {
  const { bondDimension, noise, penalty, scale, constant } = settings;
  let [energy, overlap, discardedWeight, totalDiscardedWeight] = [0, 0, 0, 0];
  const middle = (sweeper.state.tensors.length >> 1) - 1;
  sweeper.pass(({ step, pair, behind, ahead, multiply, others, workspace }) => {
    settings.onStep(step);
    function withPenalty(x: Vector, y: Vector): void {
      multiply(x, y);
      if (others.length > 0)
        combine(
          y,
          [y, ...others],
          [1, ...innerProducts(others, x).map(({ re, im }) => ({ re: penalty * re, im: penalty * im }))],
        );
    }
    const problem = {
      multiply: withPenalty,
      diagonal: effectiveDiagonal(pair, behind, ahead, workspace),
      scale,
    };
    energy = descend(pair.data, problem, workspace);
    if (noise > 0 && step === middle) energy = escapeUpperLevel(pair.data, energy, problem, settings.random);
    energy += constant;
    if (others.length > 0)
      overlap = innerProducts(others, pair.data).reduce((sum, { re, im }) => sum + re * re + im * im, 0);
    const { basis, discarded } = truncated(pair, behind, settings, workspace);
    discardedWeight = Math.max(discardedWeight, discarded);
    totalDiscardedWeight += discarded;
    return basis;
  });
  return { bondDimension, noise, energy, discardedWeight, totalDiscardedWeight, overlap };
}
