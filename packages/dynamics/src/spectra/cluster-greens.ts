// The one-particle Green's function of a cluster's ground state, as a matrix over its modes.

import { type ComplexVector, InputError, type Vector } from "@manybody/core";
import { lowestEigenpairs, norm } from "@manybody/linalg";
import { type Factor, type ManyBodyOperator, term } from "@manybody/operators";
import { complexZeros } from "../evolution/projection";
import { type Convergence, type FrequencyOptions, settingsOf, together } from "./greens-function";
import { resolventColumn } from "./lanczos";
import { excitations } from "./response";

export type Mode = Omit<Factor, "action">;

const MOST_DEGENERATE = 32;

function groundLevel(
  hamiltonian: ManyBodyOperator,
  { onProgress, signal }: FrequencyOptions,
): { states: Vector[]; run: Convergence } {
  for (let count = 2; count <= 2 * MOST_DEGENERATE; count *= 2) {
    const { values, vectors, tolerance, converged, products } = lowestEigenpairs(hamiltonian, {
      count: Math.min(count, hamiltonian.shape[0]),
      onProgress,
      signal,
    });
    const states = vectors.filter((_, at) => values[at] - values[0] <= 100 * tolerance);
    if (states.length < count) return { states, run: { converged, errorEstimate: 0, products } };
  }
  throw new InputError(
    `The cluster's lowest level has over ${MOST_DEGENERATE} states. Choose another cluster or filling.`,
  );
}

/** `matrix[a][b]` is ⟨c_a (z + E₀ − H)⁻¹ c†_b⟩ + ⟨c†_b (z − E₀ + H)⁻¹ c_a⟩ at z = ω + μ + i η, averaged over a degenerate level. */
export function clusterGreensFunction(
  hamiltonian: ManyBodyOperator,
  modes: readonly Mode[],
  chemicalPotential: number,
  options: FrequencyOptions,
): Convergence & { matrix: ComplexVector[][]; degeneracy: number } {
  const { frequencies, onProgress } = options;
  const { states, run } = groundLevel(hamiltonian, options);
  const matrix = modes.map(() => modes.map(() => complexZeros(frequencies.length)));
  const runs = [run];
  for (const state of states) {
    for (const sign of [1, -1]) {
      const terms = modes.map((mode) => term(1, { ...mode, action: sign > 0 ? "raise" : "lower" }));
      const excited = excitations(hamiltonian, state, terms);
      const kets = terms.map(excited.ketOf);
      for (const [own, ket] of kets.entries()) {
        if (!excited.hamiltonian || norm(ket) < 1e-14) continue;
        const done = runs.length - 1;
        const report: typeof onProgress =
          onProgress &&
          (({ stage, fraction }) =>
            onProgress({ stage, fraction: (done + fraction) / (2 * states.length * modes.length) }));
        const settings = settingsOf(
          { ...options, onProgress: report },
          excited.energy + sign * chemicalPotential,
          sign,
        );
        const { values, error, products } = resolventColumn(excited.hamiltonian, kets, ket, settings);
        runs.push({ converged: error <= settings.tolerance, errorEstimate: error, products });
        values.forEach(({ re, im }, other) => {
          const target = sign > 0 ? matrix[other][own] : matrix[own][other];
          for (let at = 0; at < re.length; at++) {
            target.re[at] += (sign * re[at]) / states.length;
            target.im[at] += (sign * im[at]) / states.length;
          }
        });
      }
    }
  }
  return { matrix, degeneracy: states.length, ...together(runs) };
}
