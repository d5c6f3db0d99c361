import type { Complex, Vector } from "@manybody/core";
import {
  asOperator,
  combine,
  copyVector,
  innerProduct,
  type OperatorLike,
  withWorkspace,
  workVectors,
} from "@manybody/linalg";
import { commonDtype, squareOperator } from "../checks";
import { type Integration, type IntegrationOptions, integrate } from "./integrate";
import { IMAGINARY_TIME, REAL_TIME } from "./propagator";

/** The state is valid only during the call. */
export type Observer<Observation> = (state: Vector, time: number) => Observation;

export interface EvolutionOptions<Observation> extends IntegrationOptions {
  /** By default a copy of each state. */
  readonly observe?: Observer<Observation>;
  /** Applies e^(−H t), and normalises each state. */
  readonly imaginary?: boolean;
  /** By default "dense" where that is estimated to be faster. */
  readonly method?: "krylov" | "dense";
}

export interface Evolution<Observation> extends Integration {
  /** One for each time that was reached. */
  readonly observations: Observation[];
  /** The logarithm of the length that each state has before any normalising. */
  readonly logNorms: number[];
}

/** Solves i dψ/dt = H(t) ψ. The operator need not be Hermitian. */
export function evolve<Observation = Vector>(
  hamiltonian: OperatorLike,
  state: Vector,
  options: EvolutionOptions<Observation>,
): Evolution<Observation> {
  const { imaginary, times, observe = (own) => copyVector(own) as Observation } = options;
  const observations: Observation[] = [];
  const logNorms: number[] = [];
  const integration = integrate(
    hamiltonian,
    imaginary ? IMAGINARY_TIME : REAL_TIME,
    state,
    options,
    (own, index, logLength) => {
      if (!imaginary && Math.abs(logLength) > Number.EPSILON) combine(own, [own], [Math.exp(logLength)]);
      observations.push(observe(own, times[index]));
      logNorms.push(logLength);
    },
  );
  return { ...integration, observations, logNorms };
}

/** An observer of ⟨state|A|state⟩ for each operator. */
export function expectations(operators: readonly OperatorLike[]): Observer<Complex[]> {
  const all = operators.map(asOperator);
  return (state) =>
    all.map((operator) =>
      withWorkspace((workspace) => {
        const [image] = workVectors(
          workspace,
          1,
          squareOperator(operator, state).shape[0],
          commonDtype(operator, state),
        );
        return innerProduct(state, operator.apply(state, image));
      }),
    );
}
