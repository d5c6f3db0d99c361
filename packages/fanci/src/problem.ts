// The projected Schrödinger equation: ⟨m|H − E|Ψ⟩ = 0 for each determinant m of a projection space.

import {
  addExcitations,
  addHeatBath,
  type Determinant,
  determinantCount,
  determinantSpace,
  hamiltonianMatrix,
} from "@manybody/ci";
import { InputError, type Integrals, realPart, requireMemory, type Tensor, tensor } from "@manybody/core";
import type { Ansatz } from "./ansatz";
import { type LeastSquaresOptions, leastSquares } from "./least-squares";

export interface FanciOptions {
  /** The determinants, or their highest excitation level. By default the ansatz's own, or else the fewest whole levels that outnumber the parameters. */
  readonly projections?: readonly Determinant[] | number;
}

export interface FanciSolution {
  readonly energy: number;
  readonly parameters: Float64Array;
  /** The norm of the objective. It stays above 0 where there are more projections than the ansatz can satisfy. */
  readonly residual: number;
  readonly converged: boolean;
}

/** `unknowns` are the parameters and then the total energy. */
export interface FanciProblem {
  /** The projections, the reference first, and then all that the Hamiltonian connects to them. */
  readonly determinants: readonly Determinant[];
  readonly projections: number;
  overlaps(parameters: Float64Array): Float64Array;
  /** One row a determinant. */
  overlapDerivatives(parameters: Float64Array): Tensor;
  /** ⟨m|H − E|Ψ⟩ for each projection, and then ⟨reference|Ψ⟩ − 1. */
  objective(unknowns: Float64Array): Float64Array;
  jacobian(unknowns: Float64Array): Tensor;
  solve(options?: LeastSquaresOptions & { readonly start?: Float64Array }): FanciSolution;
}

export function fanciProblem(
  integrals: Integrals,
  ansatz: Ansatz,
  { projections: given = ansatz.projections }: FanciOptions = {},
): FanciProblem {
  const { reference, initialParameters } = ansatz;
  const count = initialParameters.length;
  const space = determinantSpace(ansatz.space);
  space.add(reference);
  if (typeof given === "object") for (const determinant of given) space.add(determinant);
  for (
    let level = 1;
    typeof given !== "object" &&
    determinantCount(space, level) > 0 &&
    (given === undefined ? space.size <= count : level <= given);
    level++
  )
    addExcitations(space, [level], { reference });
  const projections = space.size;
  addHeatBath(integrals, { space, coefficients: new Float64Array(projections).fill(1) }, 0);
  requireMemory(
    300 * space.size + 24 * (projections + count) * count,
    "The FanCI problem",
    "Choose an active space, or fewer projections.",
  );
  const determinants = Array.from({ length: space.size }, (_, index) => space.at(index));
  const hamiltonian = hamiltonianMatrix(integrals, space, projections);

  function requireLength(values: Float64Array, length: number): Float64Array {
    if (values.length === length) return values.subarray(0, count);
    throw new InputError(
      `Expected ${length} numbers, not ${values.length}: the ansatz has ${count} parameters.`,
    );
  }
  const overlaps = (parameters: Float64Array): Float64Array => {
    requireLength(parameters, count);
    return Float64Array.from(determinants, (determinant) => ansatz.overlap(parameters, determinant));
  };
  function objective(unknowns: Float64Array): Float64Array {
    const values = overlaps(requireLength(unknowns, count + 1));
    return Float64Array.from([
      ...realPart(hamiltonian.apply(values)).map((image, row) => image - unknowns[count] * values[row]),
      values[0] - 1,
    ]);
  }
  function jacobian(unknowns: Float64Array): Tensor {
    const parameters = requireLength(unknowns, count + 1);
    const result = tensor([projections + 1, count + 1]);
    const { rowStarts, columnIndices, values } = hamiltonian.adjoint();
    const elements = realPart(values);
    const gradient = new Float64Array(count);
    determinants.forEach((determinant, column) => {
      const value = ansatz.overlap(parameters, determinant, gradient.fill(0));
      const nonzero: number[] = [];
      for (let at = 0; at < count; at++) if (gradient[at] !== 0) nonzero.push(at);
      function addTo(row: number, factor: number): void {
        for (const at of nonzero) result.data[row * (count + 1) + at] += factor * gradient[at];
      }
      for (let entry = rowStarts[column]; entry < rowStarts[column + 1]; entry++)
        addTo(columnIndices[entry], elements[entry]);
      if (column === 0) addTo(projections, 1);
      if (column >= projections) return;
      addTo(column, -unknowns[count]);
      result.set(column, count, -value);
    });
    return result;
  }
  return {
    determinants,
    projections,
    overlaps,
    objective,
    jacobian,
    overlapDerivatives(parameters: Float64Array): Tensor {
      requireLength(parameters, count);
      const result = tensor([determinants.length, count]);
      for (const [row, determinant] of determinants.entries())
        ansatz.overlap(parameters, determinant, result.data.subarray(row * count, (row + 1) * count));
      return result;
    },
    solve({ start = initialParameters, ...options } = {}): FanciSolution {
      const first = overlaps(start);
      const { x, residual, converged } = leastSquares(
        objective,
        jacobian,
        Float64Array.from([...start, realPart(hamiltonian.apply(first))[0] / first[0]]),
        options,
      );
      return { energy: x[count], parameters: x.slice(0, count), residual, converged };
    },
  };
}
