// Time-dependent operators, by the commutator-free Magnus method of fourth order (Blanes and Moan, Appl. Numer. Math. 56, 1519).
// Each step is compared with two of half its length.

import { type Complex, InputError, type Vector } from "@manybody/core";
import { combine, type Dtype, fusedProduct, type Operator, operatorSum } from "@manybody/linalg";
import type { Budget, Propagator, Visitor } from "./propagator";

/** Σ amplitude(t) · operator */
export interface Driven {
  readonly operators: readonly Operator[];
  amplitudes(time: number): number[];
  readonly factor: Complex;
  readonly hermitian: boolean;
  readonly dtype: Dtype;
}

const NODES = [0.5 - Math.sqrt(3) / 6, 0.5 + Math.sqrt(3) / 6];
const WEIGHTS = [0.25 + Math.sqrt(3) / 6, 0.25 - Math.sqrt(3) / 6];
// The exponentials' share of the error.
const INNER_SHARE = 0.02;
// Around a jump the error falls only in proportion to the step, so a short step is held to this share of the tolerance.
const LEAST_SHARE = 0.003;

export function runDriven(
  propagator: Propagator,
  driven: Driven,
  [state, coarse, fine]: readonly Vector[],
  { times, tolerance, maxStep }: { times: readonly number[]; tolerance: number; maxStep: number },
  budget: Budget,
  visit: Visitor,
): boolean {
  const total = times[times.length - 1];
  let [now, length] = [0, maxStep];
  let logLength = Math.log(combine(state, [state], [1]));
  combine(state, [state], [Math.exp(-logLength)]);
  const inner: Budget = { ...budget, report: () => budget.report(now) };

  function amplitudesAt(time: number): number[] {
    const values = driven.amplitudes(time);
    if (values.every(Number.isFinite)) return values;
    throw new InputError(`An amplitude is not a finite number at the time ${time}.`, { key: ["drives"] });
  }

  /** Returns the logarithm of the growth, or NaN if the budget ran out. */
  function step(from: Vector, to: Vector, start: number, span: number): number {
    const [early, late] = NODES.map((node) => amplitudesAt(start + node * span));
    let growth = 0;
    for (const [turn, [first, second]] of [WEIGHTS, WEIGHTS.toReversed()].entries()) {
      const product = fusedProduct(
        operatorSum(
          driven.operators,
          early.map((value, at) => first * value + second * late[at]),
        ),
      );
      const reached = propagator.run(
        { ...driven, product },
        turn === 0 ? from : to,
        [span],
        (INNER_SHARE * tolerance) / total,
        inner,
        (result, _, own) => {
          combine(to, [result], [1]);
          growth += own;
        },
      );
      if (!reached) return Number.NaN;
    }
    return growth;
  }

  /** The nodes lie inside the step, so a jump near its ends would pass unseen. Two rules of quadrature differ by it. */
  function unseenAction(span: number): number {
    const [start, middle, end] = [1e-9, 0.5, 1 - 1e-9].map((share) => amplitudesAt(now + share * span));
    const nodes = [0, 0.5].flatMap((half) =>
      NODES.map((node) => amplitudesAt(now + (half + node / 2) * span)),
    );
    return (
      span *
      Math.max(
        ...start.map((_, at) =>
          Math.abs(
            (start[at] + 4 * middle[at] + end[at]) / 6 - nodes.reduce((sum, own) => sum + own[at] / 4, 0),
          ),
        ),
      )
    );
  }

  let magnitude = 0;
  for (const [index, wanted] of times.entries()) {
    while (now < wanted) {
      const span = Math.min(length, wanted - now);
      const [actionBefore, errorBefore] = [inner.action, inner.error];
      const once = step(state, coarse, now, span);
      magnitude = Math.max(magnitude, (inner.action - actionBefore) / (2 * span));
      const twice = step(state, fine, now, span / 2) + step(fine, fine, now + span / 2, span / 2);
      budget.products = inner.products;
      if (Number.isNaN(once + twice)) return false;
      const strength = magnitude / Math.max(...amplitudesAt(now).map(Math.abs));
      const error = Math.max(
        combine(coarse, [coarse, fine], [Math.exp(once - twice), -1]) / 15,
        (strength * unseenAction(span)) / 30,
      );
      const allowed = Math.max(
        0.5 * tolerance * Math.max(span / total, span < 1e-6 * total ? LEAST_SHARE : 0),
        4 * Number.EPSILON * (1 + magnitude * span),
      );
      const proposed = span * Math.min(3, Math.max(0.2, 0.85 * (allowed / error) ** 0.25));
      if (error > allowed || span === length) length = Math.min(maxStep, proposed);
      if (error > allowed && now + length > now) continue;
      combine(state, [fine], [1]);
      budget.error += error + inner.error - errorBefore;
      budget.action += magnitude * span;
      [now, logLength] = [span === wanted - now ? wanted : now + span, logLength + twice];
    }
    combine(coarse, [state], [1]);
    visit(coarse, index, logLength);
  }
  return true;
}
