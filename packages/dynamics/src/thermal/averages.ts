// Thermodynamics from weighted samples, which are levels or typical states.

export interface Sample {
  /** Its share of the partition function. */
  readonly logWeight: number;
  readonly energy: number;
  readonly variance: number;
  readonly observables: readonly number[];
}

/** The energy, heat capacity, entropy and free energy, and then the observables. `logScale` multiplies the partition function. */
export function averages(samples: readonly Sample[], temperature: number, logScale: number): number[] {
  const largest = samples.reduce(
    (most, { logWeight }) => Math.max(most, logWeight),
    Number.NEGATIVE_INFINITY,
  );
  const weights = samples.map(({ logWeight }) => Math.exp(logWeight - largest));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const mean = (value: (sample: Sample) => number): number =>
    samples.reduce((sum, sample, at) => sum + weights[at] * value(sample), 0) / total;
  const energy = mean((sample) => sample.energy);
  const freeEnergy = -temperature * (largest + Math.log(total) + logScale);
  return [
    energy,
    mean((sample) => sample.variance + (sample.energy - energy) ** 2) / temperature ** 2,
    (energy - freeEnergy) / temperature,
    freeEnergy,
    ...samples[0].observables.map((_, at) => mean((sample) => sample.observables[at])),
  ];
}

/** The standard errors of those, by the jackknife, which allows for their being ratios. */
export function standardErrors(samples: readonly Sample[], temperature: number): number[] {
  const { length } = samples;
  const without = samples.map((_, left) => averages(samples.toSpliced(left, 1), temperature, 0));
  return without[0].map((_, at) => {
    const mean = without.reduce((sum, own) => sum + own[at], 0) / length;
    return Math.sqrt(((length - 1) / length) * without.reduce((sum, own) => sum + (own[at] - mean) ** 2, 0));
  });
}
