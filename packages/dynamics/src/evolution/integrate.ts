// Solves dψ/dt = factor · A(t) ψ by the method that suits it.

import {
  type Complex,
  InputError,
  type ProgressOptions,
  reportProgress,
  requireMemory,
  type Vector,
} from "@manybody/core";
import {
  combine,
  fusedProduct,
  norm,
  type Operator,
  type OperatorLike,
  withWorkspace,
  workVectors,
} from "@manybody/linalg";
import { currentRanks, largestOverRanks } from "@manybody/linalg/ranks";
import { checkTimes, probe, requirePositive, squareOperator } from "../checks";
import { prefersDense, runDense } from "./dense";
import { runDriven } from "./magnus";
import {
  type Budget,
  defaultBasisSize,
  dimensionOf,
  Propagator,
  propagatorBytes,
  type Visitor,
} from "./propagator";

/** amplitude(t) · operator, which is added to the Hamiltonian. */
export interface Drive {
  readonly operator: OperatorLike;
  amplitude(time: number): number;
}

export interface IntegrationOptions extends ProgressOptions {
  /** Ascending. The initial state is that of time 0. */
  readonly times: readonly number[];
  /** The bound on the state's error over the whole time, relative to its length. Default 1e-9, or what rounding allows. */
  readonly tolerance?: number;
  readonly drives?: readonly Drive[];
  /** With drives, the longest step. A pulse much shorter than this may be missed. Default: a fiftieth of the time. */
  readonly maxStep?: number;
  /** The most complex vectors in a Krylov space. By default chosen from the memory. */
  readonly basisSize?: number;
  /** The evolution stops, unconverged, after this many products. Default 10 million. */
  readonly maxProducts?: number;
}

export type EvolutionMethod = "lanczos" | "arnoldi" | "dense" | "magnus";

export interface Integration {
  /** Those that were reached. */
  readonly times: number[];
  /** Whether all times were reached within the tolerance. */
  readonly converged: boolean;
  /** Of the last state, with rounding. */
  readonly errorEstimate: number;
  readonly method: EvolutionMethod;
  readonly products: number;
}

const TOLERANCE = 1e-9;

/** The memory of an evolution, without its operators. */
export function evolutionBytes(dimension: number, hermitian = true): number {
  return propagatorBytes(dimension, defaultBasisSize(dimension, hermitian) + 4);
}

export function integrate(
  given: OperatorLike,
  factor: Complex,
  start: Vector,
  options: IntegrationOptions & { readonly method?: "krylov" | "dense" },
  visit: Visitor,
): Integration {
  const { times, drives = [], tolerance = TOLERANCE, maxProducts = 1e7 } = options;
  checkTimes(times);
  for (const key of ["tolerance", "maxStep", "maxProducts"] as const) requirePositive(options[key], key);
  const operators = [given, ...drives.map(({ operator }) => operator)].map((own) =>
    squareOperator(own, start),
  );
  if (!(norm(start) > 0)) throw new InputError("The initial state is zero, or not finite.");
  const probes = operators.map(probe);
  const hermitian = probes.every((own) => own.hermitian);
  const dimension = dimensionOf(start);
  const total = times.at(-1) ?? 0;
  const basisSize = options.basisSize ?? defaultBasisSize(largestOverRanks(dimension), hermitian);
  if (!(Number.isInteger(basisSize) && basisSize >= 4))
    throw new InputError("A Krylov space needs 4 vectors or more.", { key: ["basisSize"] });
  const canBeDense = hermitian && drives.length === 0 && !currentRanks();
  if (options.method === "dense" && !canBeDense)
    throw new InputError("The dense method needs a constant Hermitian operator, on one rank.", {
      key: ["method"],
    });
  const [operator] = operators as [Operator];
  const product = fusedProduct(operator);
  // In imaginary time, the products grow only with the root of the action.
  const action = (8 * probes[0].spread * total) ** (factor.im === 0 ? 0.5 : 1);
  const isDense = options.method
    ? options.method === "dense"
    : canBeDense && options.maxProducts === undefined && prefersDense(dimension, product.work, action);
  const method = isDense ? "dense" : drives.length > 0 ? "magnus" : hermitian ? "lanczos" : "arnoldi";
  requireMemory(
    isDense ? 64 * dimension ** 2 : propagatorBytes(dimension, basisSize + 4),
    "The evolution",
    "Choose a smaller space, or a smaller basisSize.",
  );

  const budget: Budget = {
    products: 0,
    error: 0,
    action: 0,
    maxProducts,
    report: (time) => reportProgress(options, "Evolution", time / total || 0),
  };
  const reached: number[] = [];
  const visitor: Visitor = (state, index, logLength) => {
    reached.push(times[index]);
    visit(state, index, logLength);
  };
  const dtype = operators.some((own) => own.dtype === "complex") ? "complex" : "real";
  if (isDense) runDense(operator, factor, start, times, budget, visitor);
  else
    withWorkspace((workspace) => {
      const work = workVectors(
        workspace,
        drives.length > 0 ? 3 : 0,
        dimension,
        "im" in start || factor.im !== 0 ? "complex" : dtype,
      );
      const propagator = new Propagator(workspace, dimension, basisSize);
      if (drives.length === 0)
        return propagator.run(
          { product, factor, hermitian, dtype },
          start,
          times,
          (0.5 * tolerance) / total,
          budget,
          visitor,
        );
      combine(work[0], [start], [1]);
      const driven = {
        operators,
        factor,
        hermitian,
        dtype,
        amplitudes: (time: number) => [1, ...drives.map((drive) => drive.amplitude(time))],
      } as const;
      return runDriven(
        propagator,
        driven,
        work,
        { times, tolerance, maxStep: options.maxStep ?? total / 50 },
        budget,
        visitor,
      );
    });
  const errorEstimate = budget.error + Number.EPSILON * (1 + budget.action);
  const converged =
    reached.length === times.length &&
    errorEstimate <= (options.tolerance ?? tolerance + 10 * Number.EPSILON * budget.action);
  return { times: reached, converged, errorEstimate, method, products: budget.products };
}
