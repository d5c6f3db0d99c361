// Light absorbed by electrons on sites. The dipole is −Σ r n, and a level's oscillator strength f = ⅔ ΔE |⟨n|dipole|0⟩|².

import { InputError, type Vector } from "@manybody/core";
import { combine, innerProduct, norm, tridiagonalEigenpairs } from "@manybody/linalg";
import {
  type ManyBodyOperator,
  particleTerms,
  type SymmetrySector,
  withoutSymmetries,
} from "@manybody/operators";
import { type Convergence, type FrequencyOptions, settingsOf, together } from "./greens-function";
import { continuedFraction } from "./lanczos";
import { excitations } from "./response";

export interface AbsorptionOptions extends FrequencyOptions {
  /** One [x, y, z] a site, in bohr. */
  readonly positions: readonly (readonly number[])[];
}

export interface Absorption extends Convergence {
  /** Σ f · Lorentzian: the oscillator strength for each unit of frequency. */
  readonly values: number[];
  /** The bright levels within the range of the frequencies, ascending. A degenerate level is listed once, with its whole strength. */
  readonly lines: { readonly energy: number; readonly oscillatorStrength: number }[];
  /** Of all levels. */
  readonly totalStrength: number;
}

const FAINTEST_LINE = 1e-6;
// A pole is a level if it is this close to one, relative to the broadening. In a dense spectrum most only stand for their neighbours.
const RESOLVED = 1e-3;

export function absorptionSpectrum(
  hamiltonian: ManyBodyOperator,
  state: Vector,
  options: AbsorptionOptions,
): Absorption {
  const { positions, frequencies, broadening } = options;
  const { domain } = hamiltonian;
  if (domain.subsystems.length > 1 || domain.subsystems[0].kind !== "spinful-fermions")
    throw new InputError("An absorption spectrum needs electrons on sites.");
  if (positions.length !== domain.sites || positions.some(({ length }) => length !== 3))
    throw new InputError(`Give one [x, y, z] for each of the ${domain.sites} sites.`, { key: ["positions"] });
  const excited = excitations(hamiltonian, state, [1]);
  const operator = excited.hamiltonian as ManyBodyOperator;
  const ground = withoutSymmetries(domain) === domain ? state : (domain as SymmetrySector).expand(state);
  const settings = settingsOf({ tolerance: 1e-12, ...options }, excited.energy);
  const [lowest, highest] = frequencies.reduce(
    ([low, high], own) => [Math.min(low, own), Math.max(high, own)],
    [Number.POSITIVE_INFINITY, 0],
  );
  const values = frequencies.map(() => 0);
  const poles: { energy: number; oscillatorStrength: number }[] = [];
  let totalStrength = 0;
  const runs = [0, 1, 2].flatMap((axis) => {
    const offsets = positions.map((position) => position[axis] - positions[0][axis]);
    if (!offsets.some(Boolean)) return [];
    const ket = excited.ketOf(particleTerms("up", "down").number(offsets));
    const permanent = innerProduct(ground, ket);
    const weight = combine(ket, [ket, ground], [1, { re: -permanent.re, im: -permanent.im }]) ** 2;
    if (norm(ket) < 1e-12) return [];
    const { values: green, alphas, betas, error, products } = continuedFraction(operator, ket, settings);
    // Σ w ΔE / (z − ΔE) = z G(z) − Σ w
    frequencies.forEach((frequency, at) => {
      values[at] -= ((2 / 3) * (frequency * green.im[at] + broadening * green.re[at])) / Math.PI;
    });
    totalStrength += (2 / 3) * weight * (alphas[0] - excited.energy);
    const ritz = tridiagonalEigenpairs(alphas, betas, "ends");
    ritz.vectors.forEach(([first, last], at) => {
      const energy = ritz.values[at] - excited.energy;
      if (Math.abs(last) * betas[betas.length - 1] < RESOLVED * broadening)
        poles.push({ energy, oscillatorStrength: (2 / 3) * energy * weight * first ** 2 });
    });
    return { converged: error <= settings.tolerance, errorEstimate: error, products };
  });
  const lines: typeof poles = [];
  for (const pole of poles.sort((a, b) => a.energy - b.energy)) {
    const last = lines.at(-1);
    if (!last || pole.energy - last.energy > RESOLVED * broadening) lines.push(pole);
    else {
      if (pole.oscillatorStrength > last.oscillatorStrength) last.energy = pole.energy;
      last.oscillatorStrength += pole.oscillatorStrength;
    }
  }
  const isShown = ({ energy, oscillatorStrength }: (typeof poles)[number]): boolean =>
    oscillatorStrength > FAINTEST_LINE && energy >= lowest && energy <= highest;
  return { values, lines: lines.filter(isShown), totalStrength, ...together(runs) };
}
