import { type Complex, InputError, type Vector, withinKey } from "@manybody/core";
import { type CsrMatrix, combine, norm, type OperatorLike, partsOf } from "@manybody/linalg";
import { checkTimes, requireHermitian, squareOperator } from "../checks";
import { type Drive, type Integration, type IntegrationOptions, integrate } from "../evolution/integrate";
import { AS_GIVEN } from "../evolution/propagator";
import type { Correlation, CorrelationOptions } from "../evolution/two-time";
import { type BlockLayout, type DensityMatrix, type Entries, entriesOf, type MixedState } from "./density";
import { effectiveGenerator, findLayout, liouvillian } from "./liouvillian";
import { type Noise, sandwichesOf, squareMatrix } from "./noise";

export interface LindbladOptions<Observation> extends IntegrationOptions {
  readonly jumps: readonly Noise[];
  /** Its argument is valid only during the call. By default each matrix is copied. */
  observe?(state: DensityMatrix, time: number): Observation;
}

export interface LindbladEvolution<Observation> extends Integration {
  readonly observations: Observation[];
  /** The entries of the density matrix that can differ from zero. */
  readonly entries: number;
}

export interface OpenSystem {
  readonly layout: BlockLayout;
  readonly generator: OperatorLike;
  readonly drives: Drive[];
}

export function openSystem(
  hamiltonian: OperatorLike,
  { jumps, drives = [] }: Pick<LindbladOptions<unknown>, "jumps" | "drives">,
  start: Entries,
): OpenSystem {
  const [own, ...driving] = [hamiltonian, ...drives.map(({ operator }) => operator)].map(
    (operator, at): CsrMatrix =>
      withinKey(at > 0 ? ["drives", at - 1] : [], () => {
        requireHermitian(squareOperator(operator));
        return squareMatrix(operator, start.size);
      }),
  );
  const sandwiches = sandwichesOf(jumps, start.size);
  const generators = [
    effectiveGenerator(own, sandwiches),
    ...driving.map((matrix) => effectiveGenerator(matrix, [])),
  ];
  const layout = findLayout(generators, sandwiches, start);
  if (layout.length === 0) throw new InputError("The initial state is zero.");
  return {
    layout,
    generator: liouvillian(layout, generators[0], sandwiches),
    drives: drives.map((drive, at) => ({
      operator: liouvillian(layout, generators[at + 1], []),
      amplitude: (time) => drive.amplitude(time),
    })),
  };
}

export function packedState({ layout }: OpenSystem, start: Entries): Float64Array {
  const [hermitian, rest] = layout.pack(start);
  if (norm(rest) > 1e-10 * norm(hermitian)) throw new InputError("A density matrix must be Hermitian.");
  return hermitian;
}

export function follow(
  system: OpenSystem,
  start: Float64Array,
  options: IntegrationOptions,
  visit: (values: Float64Array, index: number) => void,
): Integration {
  return integrate(
    system.generator,
    AS_GIVEN,
    start,
    { ...options, drives: system.drives, method: "krylov" },
    (state: Vector, index, logLength) => {
      combine(state, [state], [Math.exp(logLength)]);
      visit(state as Float64Array, index);
    },
  );
}

/** Solves dρ/dt = −i [H(t), ρ] + the jumps, without storing a superoperator. */
export function evolveLindblad<Observation = DensityMatrix>(
  hamiltonian: OperatorLike,
  state: MixedState,
  options: LindbladOptions<Observation>,
): LindbladEvolution<Observation> {
  const start = entriesOf(state, hamiltonian.shape[0]);
  const system = openSystem(hamiltonian, options, start);
  const observations: Observation[] = [];
  const integration = follow(system, packedState(system, start), options, (values, index) => {
    const { layout } = system;
    observations.push(
      options.observe
        ? options.observe(layout.densityMatrix(values), options.times[index])
        : (layout.densityMatrix(values.slice()) as Observation),
    );
  });
  return { ...integration, observations, entries: system.layout.length };
}

/** ⟨A(start + t) B(start)⟩ = Tr[A e^(𝓛t) (B ρ(start))], by the quantum regression theorem. */
export function lindbladCorrelation(
  hamiltonian: OperatorLike,
  state: MixedState,
  options: Omit<CorrelationOptions, "between"> & { readonly jumps: readonly Noise[] },
): Correlation {
  const { times, start = 0 } = options;
  checkTimes(times);
  const [size] = hamiltonian.shape;
  const waited = evolveLindblad(hamiltonian, state, { ...options, times: [start] });
  if (waited.observations.length === 0) return { ...waited, values: [] };
  const moved = squareMatrix(options.right, size).applyToColumns(waited.observations[0].toDense());
  const entries = entriesOf(moved, size);
  const symmetric: Entries = {
    size,
    forEach: (visit) =>
      entries.forEach((row, column, re, im) => {
        visit(row, column, re, im);
        visit(column, row, re, im);
      }),
  };
  const values: Complex[] = times.map(() => ({ re: 0, im: 0 }));
  const runs: Integration[] = [];
  const isZero = partsOf("im" in moved ? { re: moved.re.data, im: moved.im.data } : moved.data).every(
    (part) => !part.some(Boolean),
  );
  const system = isZero ? undefined : openSystem(hamiltonian, options, symmetric);
  system?.layout.pack(entries).forEach((part, power) => {
    if (norm(part) === 0) return;
    runs.push(
      follow(system, part, options, (own, index) => {
        const { re, im } = system.layout.densityMatrix(own).expectation(options.left);
        values[index] = power === 0 ? { re, im } : { re: values[index].re - im, im: values[index].im + re };
      }),
    );
  });
  const reached = Math.min(times.length, ...runs.map((run) => run.times.length));
  return {
    times: times.slice(0, reached),
    values: values.slice(0, reached),
    converged: [waited, ...runs].every(({ converged }) => converged),
    errorEstimate: runs.reduce((total, run) => total + run.errorEstimate, waited.errorEstimate),
    method: "arnoldi",
    products: runs.reduce((total, run) => total + run.products, waited.products),
  };
}
