import type { Report } from "../statistics/analysis";
import type { SystemData } from "../system/data";

/** What steers a run. Every entry is a number, with 0 and 1 for no and yes. */
export interface RunState {
  seed: number;
  iteration: number;
  timeStep: number;
  shift: number;
  /** The latest projected energy. */
  energy: number;
  damping: number;
  /** The iteration at which the shift began to vary, or −1. */
  variesSince: number;
  /** What the shift keeps steady, at the last report. */
  controlled: number;
  /** Of a run that chooses its own population: the walkers that it wants on the reference. */
  chosenReference: number;
  /** The first report that may count, since the run last changed its ways. */
  firstReport: number;
  /** The count of reports at which the run looks at itself again. */
  nextReview: number;
  dampingRounds: number;
  /** Tells settings that change the averages. */
  physics: number;
}

/** All that a run needs to go on, on any number of ranks. */
export interface Checkpoint {
  readonly method: "fciqmc" | "ccmc";
  /** Tells the Hamiltonian, the sector and the reference. */
  readonly fingerprint: readonly number[];
  readonly referenceEnergy: number;
  readonly state: Readonly<RunState>;
  readonly reports: readonly Report[];
  /** Each determinant's bits, one a spin orbital with the up ones first, in whole 64-bit words, each as two 32-bit ones. */
  readonly words: Int32Array;
  readonly re: Float64Array;
  /** Empty if the amplitudes are real. */
  readonly im: Float64Array;
  /** The determinants of the deterministic core. */
  readonly core: Int32Array;
}

/** Weighted sums, so that integrals which differ only by rounding still count as the same. */
export function fingerprintOf({
  modes,
  reference,
  oneBody,
  twoBody,
  twoBodyImaginary,
  pairCount,
  pairs,
  sites,
}: SystemData): number[] {
  const weighted = (values: Float64Array): number =>
    values.reduce((sum, value, at) => sum + value * Math.cos(at), 0);
  // The numbering of pairs may differ between two readings of one Hamiltonian, so two-body terms go by orbital.
  const stride = 2 * sites;
  const rows = pairs.reduce(
    (sum, pair, at) =>
      sum + Math.cos(at) * twoBody[pair * pairCount + pairs[((7 * at) % stride) * (stride + 1)]],
    0,
  );
  return [
    modes,
    Number(twoBodyImaginary.length > 0),
    reference.reduce((sum, mode) => sum + Math.sin(1 + mode * mode), 0),
    weighted(oneBody),
    rows,
  ];
}

export const isSameSystem = (first: readonly number[], second: readonly number[]): boolean =>
  first.length === second.length &&
  first.every((value, at) => Math.abs(value - second[at]) <= 1e-7 * (1 + Math.abs(value)));
