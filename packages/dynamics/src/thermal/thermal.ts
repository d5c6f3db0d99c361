// Canonical averages within an operator's space. A large space is sampled by typicality: e^(−βH/2) on a random vector stands
// for the whole ensemble (Sugiura and Shimizu, Phys. Rev. Lett. 111, 010401).

import { InputError, type ProgressOptions, reportProgress, type Vector, withinKey } from "@manybody/core";
import {
  combine,
  innerProduct,
  type Operator,
  type OperatorLike,
  partsOf,
  randomize,
  toSparse,
  withWorkspace,
  workVectors,
  zeroVector,
} from "@manybody/linalg";
import { requireHermitian, requirePositive, squareOperator } from "../checks";
import { evolve, expectations } from "../evolution/evolve";
import { averages, type Sample, standardErrors } from "./averages";
import { blocksOf, levelSamples } from "./exact";

export interface ThermalOptions extends ProgressOptions {
  readonly temperatures: readonly number[];
  /** Hermitian ones. */
  readonly observables?: readonly OperatorLike[];
  /** By default "exact" if no block of the operator has over 1300 states. */
  readonly method?: "exact" | "typicality";
  /** Random vectors, for typicality. Default 32. */
  readonly samples?: number;
  readonly seed?: number;
  /** For each random vector. */
  readonly maxProducts?: number;
}

/** Each list has one entry a temperature. */
export interface ThermalQuantities {
  readonly energies: number[];
  readonly heatCapacities: number[];
  readonly entropies: number[];
  readonly freeEnergies: number[];
  /** By observable and temperature. */
  readonly observables: number[][];
}

export interface ThermalAverages extends ThermalQuantities {
  /** Those that were reached. Typicality reaches the high ones first. */
  readonly temperatures: number[];
  /** Standard errors, for typicality. */
  readonly errors?: ThermalQuantities;
  readonly method: "exact" | "typicality";
  readonly converged: boolean;
}

const LARGEST_EXACT_BLOCK = 1300;
const LARGEST_SEARCHED = 20_000;

function quantities(rows: readonly number[][], observables: number): ThermalQuantities {
  const [energies, heatCapacities, entropies, freeEnergies, ...rest] = Array.from(
    { length: 4 + observables },
    (_, at) => rows.map((row) => row[at]),
  );
  return { energies, heatCapacities, entropies, freeEnergies, observables: rest };
}

function typicalSamples(
  hamiltonian: Operator,
  observables: readonly Operator[],
  options: ThermalOptions,
): { byTemperature: Map<number, Sample[]>; converged: boolean } {
  const { samples = 32, seed = 1, signal, maxProducts } = options;
  if (!(Number.isInteger(samples) && samples >= 2))
    throw new InputError("An error bar needs 2 samples or more.", { key: ["samples"] });
  const [dimension] = hamiltonian.shape;
  const falling = [...new Set(options.temperatures)].sort((a, b) => b - a);
  const byTemperature = new Map(falling.map((temperature) => [temperature, [] as Sample[]]));
  const measure = expectations(observables);
  const observe = (state: Vector): Omit<Sample, "logWeight"> =>
    withWorkspace((workspace) => {
      const [image] = workVectors(workspace, 1, dimension, hamiltonian.dtype);
      const energy = innerProduct(state, hamiltonian.apply(state, image)).re;
      return {
        energy,
        variance: combine(image, [image, state], [1, -energy]) ** 2,
        observables: measure(state, 0).map(({ re }) => re),
      };
    });
  const start = zeroVector(dimension, hamiltonian.dtype);
  let converged = true;
  for (let sample = 0; sample < samples; sample++) {
    reportProgress(options, "Typical states", sample / samples);
    randomize(start, 100_003 * seed + sample);
    // Entries of one size make the trace of every diagonal exact.
    const size = 1 / Math.sqrt(partsOf(start).length);
    for (const part of partsOf(start))
      for (let at = 0; at < dimension; at++) part[at] = part[at] < 0 ? -size : size;
    const run = evolve(hamiltonian, start, {
      times: falling.map((temperature) => 0.5 / temperature),
      imaginary: true,
      observe,
      tolerance: 1e-7,
      method: "krylov",
      signal,
      maxProducts,
    });
    converged &&= run.converged;
    for (const [at, observation] of run.observations.entries())
      byTemperature.get(falling[at])?.push({ ...observation, logWeight: 2 * run.logNorms[at] });
  }
  for (const [temperature, own] of byTemperature) if (own.length < samples) byTemperature.delete(temperature);
  return { byTemperature, converged };
}

export function thermalAverages(hamiltonian: OperatorLike, options: ThermalOptions): ThermalAverages {
  for (const temperature of options.temperatures) requirePositive(temperature, "temperatures");
  const operator = squareOperator(hamiltonian);
  const [dimension] = operator.shape;
  requireHermitian(operator);
  const observables = (options.observables ?? []).map((given, at) =>
    withinKey(["observables", at], () => {
      const own = squareOperator(given, new Float64Array(dimension));
      requireHermitian(own);
      return own;
    }),
  );
  const isSearched =
    options.method === "exact" || (options.method === undefined && dimension <= LARGEST_SEARCHED);
  const matrix = isSearched ? toSparse(hamiltonian) : undefined;
  const blocks = matrix ? blocksOf(matrix) : [];
  if (matrix && (options.method === "exact" || blocks.every(({ length }) => length <= LARGEST_EXACT_BLOCK))) {
    const levelsAt = levelSamples(matrix, blocks, observables, options);
    const rows = options.temperatures.map((temperature) =>
      averages(levelsAt(1 / temperature), temperature, 0),
    );
    return {
      temperatures: [...options.temperatures],
      ...quantities(rows, observables.length),
      method: "exact",
      converged: true,
    };
  }
  const { byTemperature, converged } = typicalSamples(operator, observables, options);
  const temperatures = options.temperatures.filter((temperature) => byTemperature.has(temperature));
  const each = (reduce: (samples: Sample[], temperature: number) => number[]): ThermalQuantities =>
    quantities(
      temperatures.map((temperature) => reduce(byTemperature.get(temperature) as Sample[], temperature)),
      observables.length,
    );
  return {
    temperatures,
    ...each((samples, temperature) => averages(samples, temperature, -Math.log(samples.length))),
    errors: each(standardErrors),
    method: "typicality",
    converged,
  };
}
