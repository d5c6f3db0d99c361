import { InputError, type Integrals, reportProgress } from "@manybody/core";
import { elementsOf } from "./elements";
import { Excitations } from "./excitations";
import { type CiOptions, type CiStates, sparseHamiltonian } from "./hamiltonian";
import { checked, type DeterminantSpace, type Determinants, own, type WaveFunction } from "./space";

// While the space still grows, coefficients need only be good to a fraction of the threshold.
const ROUGH_TOLERANCE = 0.05;

export function checkThreshold(threshold: number): void {
  if (!(threshold >= 0))
    throw new InputError(`The threshold must be 0 or more, not ${threshold}.`, { key: ["threshold"] });
}

/** `done` has, for each determinant, the largest weight at which it has been expanded. */
function expand(
  { table }: Determinants,
  excitations: Excitations,
  weights: Float64Array,
  threshold: number,
  done: number[] = [],
): number {
  const before = table.size;
  const add = (): void => void table.enter(excitations.words, 0);
  weights.forEach((weight, index) => {
    if (Math.abs(weight) <= (done[index] ?? 0)) return;
    done[index] = Math.abs(weight);
    excitations.forEach(index, threshold / Math.abs(weight), add);
  });
  return table.size - before;
}

/** One step of heat-bath CI: adds each determinant a with |H_ai c_i| above the threshold for some i. Returns their number. */
export function addHeatBath(integrals: Integrals, state: WaveFunction, threshold: number): number {
  const space = checked(state);
  checkThreshold(threshold);
  return expand(
    space,
    new Excitations(elementsOf(integrals, space), space, space.kind),
    state.coefficients,
    threshold,
  );
}

export interface HeatBathOptions extends CiOptions {
  readonly threshold: number;
}

/** Grows the space until no determinant passes the threshold for any of the lowest states. It keeps the symmetries of the start. */
export function heatBathCi(
  integrals: Integrals,
  start: DeterminantSpace,
  { threshold, ...options }: HeatBathOptions,
): CiStates {
  const space = own(start);
  checkThreshold(threshold);
  const excitations = new Excitations(elementsOf(integrals, space), space, space.kind);
  const hamiltonian = sparseHamiltonian(integrals, space);
  const done: number[] = [];
  let earlier: Float64Array[] = [];
  for (let isLast = false; ; ) {
    reportProgress(options, `Heat-bath CI, ${space.size} determinants`, 0);
    // The last solve starts anew, since the earlier states say nothing of a lower one with another spin.
    const guesses = isLast
      ? []
      : earlier.map((vector) => Float64Array.from({ length: space.size }, (_, at) => vector[at] ?? 0));
    const tolerance =
      isLast || threshold === 0
        ? options.tolerance
        : Math.max(ROUGH_TOLERANCE * threshold, options.tolerance ?? 1e-9);
    const states = hamiltonian.solve({
      ...options,
      count: Math.min(options.count ?? 1, space.size),
      guesses,
      tolerance,
    });
    const weights = states.vectors.reduce((most, vector) =>
      most.map((weight, at) => Math.max(Math.abs(weight), Math.abs(vector[at]))),
    );
    const added = expand(space, excitations, weights, threshold, done);
    if (added === 0 && isLast) return states;
    [earlier, isLast] = [states.vectors, added === 0];
  }
}
