// The state that a task starts from, and the space in which it then stays.

import { InputError, toAtomicUnits, type Vector, withinKey } from "@manybody/core";
import { combine, norm } from "@manybody/linalg";
import {
  closedSpace,
  type ManyBodyOperator,
  operator,
  productState,
  reachedSpace,
  type SiteState,
  type Space,
  type SymmetrySector,
  sectorOfState,
  type Terms,
  withoutSymmetries,
} from "@manybody/operators";
import type * as z from "zod";
import type { Model } from "../../models/model-type";
import { IN_SECTOR, sectorSpace, termsOf, wholeSpaceOf } from "../../problem";
import type { Fields } from "../../schema/fields";
import type { OperatorText } from "../../schema/operator-text";
import { lowestStates } from "../eigenstates";
import { planEigenstates, planHamiltonian } from "../eigenstates-plan";
import type { TaskContext } from "../task-type";

export interface InitialOptions {
  readonly eigenstate?: number;
  readonly product?: SiteState[];
  readonly apply?: OperatorText;
}

export function initialKey({ z, number, integer, operatorText, object }: Fields): z.ZodType<InitialOptions> {
  const word = z
    .string()
    .regex(/^\s*(up|down|empty|double)\s*$/i, { abort: true })
    .transform((text) => text.trim().toLowerCase() as SiteState);
  return object({
    eigenstate: integer
      .refine((level) => level >= 0, "States count from 0.")
      .optional()
      .describe("Of the job's sector, counted from 0. The default is 0."),
    product: z
      .array(z.union([word, number]))
      .optional()
      .describe("The state of each site: up, down, empty, double, a count, or m."),
    apply: operatorText
      .optional()
      .describe("Operator text that acts on the state, which is then normalised."),
  });
}

/** A level of the job's sector. A neighbour is found too, since a degenerate level has no one state. */
export function eigenstateOf(
  level: number,
  context: TaskContext,
): { hamiltonian: ManyBodyOperator; state: Vector; energy: number; converged: boolean } {
  const { space } = sectorSpace(context.model, context.sector);
  const { states, hamiltonian } = lowestStates(
    { count: Math.min(space.dimension, level + 2) },
    { ...context, warn: () => undefined },
  );
  const { values, vectors, tolerance, converged } = states;
  if (level >= values.length)
    throw new InputError(`The sector has only ${values.length} states, counted from 0.`, {
      key: ["initial", "eigenstate"],
    });
  if (values.some((value, other) => other !== level && Math.abs(value - values[level]) <= 100 * tolerance))
    context.warn(
      `State ${level} is degenerate, so the result is that of an arbitrary state of its level. Fix more quantum numbers in the sector.`,
    );
  return { hamiltonian, state: vectors[level], energy: values[level], converged };
}

/** The model's terms that can lead out of a sector. Spatial integrals keep each spin's count, so theirs need no listing. */
export function wideningTerms(model: Model): Terms[] {
  return "integrals" in model && model.integrals.basis === "spatial" ? [] : [termsOf(model).terms];
}

export interface InitialPlan {
  readonly space: Space;
  readonly bytes: number;
  /** Whether it is made outside any symmetry sector. */
  readonly isPlain: boolean;
  make(): { state: Vector; converged: boolean };
}

/** `operators` act after the state is made, and widen its space. */
export function planInitial(
  initial: InitialOptions,
  operators: readonly Terms[],
  context: TaskContext,
): InitialPlan {
  const { model } = context;
  const { eigenstate, product } = initial;
  if (product && eigenstate !== undefined)
    throw new InputError("Give either eigenstate or product.", { key: ["initial"] });
  const given = Object.fromEntries(Object.entries(context.sector).filter(([, value]) => value !== undefined));
  const whole = wholeSpaceOf(model);
  const inProduct = <Result>(step: () => Result): Result => withinKey(["initial", "product"], step);
  // A product state brings its own quantum numbers, unless the job has a sector.
  const sector =
    product && Object.keys(given).length === 0 ? undefined : sectorSpace(model, context.sector).space;
  if (product && sector && inProduct(() => sector.indexOf(product)) < 0)
    throw new InputError(
      "The product state does not have the sector's quantum numbers. Change one of the two, or leave the sector out.",
      { key: [...IN_SECTOR] },
    );
  const isSymmetric = sector !== undefined && withoutSymmetries(sector) !== sector;
  const own = product && !isSymmetric ? inProduct(() => sectorOfState(whole, product)) : (sector as Space);
  const applied = initial.apply && withinKey(["initial", "apply"], () => initial.apply?.termsOn(whole));
  const reached = applied ? reachedSpace(own, applied) : own;
  const vanishes = (): InputError =>
    new InputError("This operator turns the state into zero. Choose another.", { key: ["initial", "apply"] });
  if (reached.dimension === 0) throw vanishes();
  const staysPut = isSymmetric && !applied && operators.length === 0;
  const space = staysPut ? own : closedSpace(reached, [...operators, ...wideningTerms(model)]);
  return {
    space,
    isPlain: !isSymmetric,
    bytes:
      planHamiltonian(context, space).bytes +
      (product ? 0 : planEigenstates({ count: (eigenstate ?? 0) + 2 }, context).memoryBytes),
    make() {
      const { state, converged } = product
        ? { state: productState(own, product), converged: true }
        : eigenstateOf(eigenstate ?? 0, context);
      if (space === own) return { state, converged };
      const domain = withoutSymmetries(own);
      const plain = domain === own ? state : (own as SymmetrySector).expand(state);
      const moved = operator(applied ?? 1, { domain, codomain: space, project: true }).apply(plain);
      const scale =
        applied?.monomials.reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im)), 0) ?? 1;
      if (!(norm(moved) > 1e-7 * scale)) throw vanishes();
      combine(moved, [moved], [1 / norm(moved)]);
      return { state: moved, converged };
    },
  };
}

/** The job's unit of energy in hartree. Its unit of time is ħ over that. */
export const energyUnitOf = ({ units }: TaskContext): number => toAtomicUnits(1, units.energy);
