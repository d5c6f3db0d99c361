// Spectra of terms that act on an eigenstate. They may lead to another sector, in which the Hamiltonian is built anew.

import { InputError, type Vector } from "@manybody/core";
import { type Lattice, sitePhases } from "@manybody/lattice";
import { expectation, norm } from "@manybody/linalg";
import {
  closedSpace,
  type ManyBodyOperator,
  operator,
  product,
  reachedSpace,
  type Space,
  type SymmetrySector,
  sum,
  type TermsLike,
  withoutSymmetries,
} from "@manybody/operators";
import { squareOperator } from "../checks";
import { type Convergence, type GreensFunctionOptions, greensFunction, together } from "./greens-function";

export interface Excitations {
  /** That of the state. */
  readonly energy: number;
  /** On the space of the kets. Missing if the terms lead to no state at all. */
  readonly hamiltonian?: ManyBodyOperator;
  ketOf(terms: TermsLike): Vector;
}

/** The space that holds what the terms make of a space's states, and that the Hamiltonian does not leave. */
function excitedSpace(hamiltonian: ManyBodyOperator, terms: readonly TermsLike[]): Space {
  const reached = reachedSpace(hamiltonian.domain, terms);
  // The direct product conserves each spin's count, and listing its terms would cost more than it does.
  return hamiltonian.storage === "direct" || reached.dimension === 0
    ? reached
    : closedSpace(reached, hamiltonian.terms);
}

/** `all` must have every change of sector that the terms given to `ketOf` have. */
export function excitations(
  hamiltonian: ManyBodyOperator,
  state: Vector,
  all: readonly TermsLike[],
): Excitations {
  const { domain } = hamiltonian;
  const length = norm(state);
  if (!(Math.abs(length - 1) < 1e-6))
    throw new InputError(`The state has the length ${length}. Normalise it.`);
  const energy = expectation(squareOperator(hamiltonian, state), state).re;
  const parent = withoutSymmetries(domain);
  const whole = parent === domain ? state : (domain as SymmetrySector).expand(state);
  const space = excitedSpace(hamiltonian, all);
  if (space.dimension === 0) return { energy, ketOf: () => new Float64Array(0) };
  return {
    energy,
    hamiltonian: hamiltonian.onSpace?.(space) ?? operator(hamiltonian.terms, { domain: space }),
    ketOf: (terms) => operator(terms, { domain: parent, codomain: space, project: true }).apply(whole),
  };
}

export interface SpectralFunction extends Convergence {
  /** −Im G / π, at each frequency. */
  readonly values: number[];
  /** Re G */
  readonly realParts: number[];
  /** ⟨A† A⟩, the integral over all frequencies. */
  readonly weight: number;
}

type Options = Omit<GreensFunctionOptions, "energy">;

function spectrumOf(
  { hamiltonian, energy, ketOf }: Excitations,
  terms: TermsLike,
  options: Options,
): SpectralFunction {
  const zeros = (): number[] => options.frequencies.map(() => 0);
  if (!hamiltonian) return { values: zeros(), realParts: zeros(), weight: 0, ...together([]) };
  const { values, ...rest } = greensFunction(hamiltonian, ketOf(terms), { ...options, energy });
  return {
    ...rest,
    values: Array.from(values.im, (value) => 0 - value / Math.PI),
    realParts: Array.from(values.re),
  };
}

/** −(1/π) Im ⟨0|A† (ω + E₀ − H + i η)⁻¹ A|0⟩, for a normalised eigenstate. */
export function spectralFunction(
  hamiltonian: ManyBodyOperator,
  state: Vector,
  terms: TermsLike,
  options: Options,
): SpectralFunction {
  return spectrumOf(excitations(hamiltonian, state, [terms]), terms, options);
}

export interface StructureFactorOptions extends Options {
  readonly lattice: Lattice;
  /** The operator on one site, such as `spinZ`. */
  operatorAt(site: number): TermsLike;
  /** In fractions of the primitive reciprocal vectors. */
  readonly momenta: readonly (readonly number[])[];
}

export interface StructureFactor extends Convergence {
  /** By momentum and frequency. */
  readonly values: number[][];
  /** The static structure factor, for each momentum. */
  readonly weights: number[];
}

/** The spectral function of A(q) = Σ e^(i q · r) A_r / √N, at each momentum. */
export function structureFactor(
  hamiltonian: ManyBodyOperator,
  state: Vector,
  options: StructureFactorOptions,
): StructureFactor {
  const { lattice, momenta, onProgress } = options;
  const local = lattice.positions.map((_, site) => options.operatorAt(site));
  const phases = momenta.map((momentum) => sitePhases(lattice, momentum));
  const excited = excitations(hamiltonian, state, local);
  const part = (value: number): number => (Math.abs(value) < 1e-14 ? 0 : value / Math.sqrt(local.length));
  const runs = phases.map((own, at) => {
    const wave = sum(
      own.map((phase, site) =>
        product({ re: part(Math.cos(phase)), im: part(Math.sin(phase)) }, local[site]),
      ),
    );
    return spectrumOf(excited, wave, {
      ...options,
      onProgress:
        onProgress &&
        (({ stage, fraction }) => onProgress({ stage, fraction: (at + fraction) / momenta.length })),
    });
  });
  return {
    values: runs.map(({ values }) => values),
    weights: runs.map(({ weight }) => weight),
    ...together(runs),
  };
}
