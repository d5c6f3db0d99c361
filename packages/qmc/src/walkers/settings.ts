export const GENERATORS = ["heat-bath", "uniform"] as const;
export type GeneratorName = (typeof GENERATORS)[number];

/** What every rank needs for a whole run. */
export interface RankSettings {
  readonly method: "fciqmc" | "ccmc";
  readonly seed: number;
  /** The highest excitation level that holds amplitudes. */
  readonly level: number;
  readonly realAmplitudes: boolean;
  readonly spawnCutoff: number;
  /** 0 makes every determinant an initiator. */
  readonly initiatorThreshold: number;
  readonly generator: GeneratorName;
  readonly singleProbability?: number;
  /** Steps are divided by the Fock energy above the reference's, or by `value` where that is below `threshold`. */
  readonly quasiNewton?: {
    readonly threshold: number;
    readonly value: number;
    readonly populationControl: number;
  };
}

/** What holds for the cycles of one report. Energies count from the reference's. */
export interface Steps {
  readonly iteration: number;
  readonly cycles: number;
  readonly timeStep: number;
  readonly shift: number;
  /** The latest projected energy. */
  readonly energy: number;
}

/** Sums over the cycles of a report, unless said otherwise. The kernels write them in this order. */
export class Tally {
  numerator = 0;
  numeratorImaginary = 0;
  reference = 0;
  referenceImaginary = 0;
  attempts = 0;
  spawns = 0;
  /** At its end. */
  population = 0;
  determinants = 0;
  bytes = 0;
  /** The largest that occurred. */
  largestSpawn = 0;
  largestDiagonal = 0;
}

export function combinedTally(parts: readonly Tally[]): Tally {
  const total = new Tally();
  for (const key of Object.keys(total) as (keyof Tally)[])
    for (const part of parts)
      total[key] = key.startsWith("largest") ? Math.max(total[key], part[key]) : total[key] + part[key];
  return total;
}

/** Determinants with their amplitudes. */
export interface WalkerList {
  readonly words: Int32Array;
  readonly re: Float64Array;
  /** Empty if they are real. */
  readonly im: Float64Array;
}

export const sizeOf = (re: number, im = 0): number =>
  im === 0 ? Math.abs(re) : Math.sqrt(re * re + im * im);
