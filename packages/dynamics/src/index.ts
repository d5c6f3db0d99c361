export type { Evolution, EvolutionOptions, Observer } from "./evolution/evolve";
export { evolve, expectations } from "./evolution/evolve";
export type { Drive, EvolutionMethod, Integration, IntegrationOptions } from "./evolution/integrate";
export { evolutionBytes } from "./evolution/integrate";
export type { Correlation, CorrelationOptions } from "./evolution/two-time";
export { timeCorrelation } from "./evolution/two-time";
export type { DensityMatrix, MixedState } from "./open/density";
export type { LindbladEvolution, LindbladOptions } from "./open/lindblad";
export { evolveLindblad, lindbladCorrelation } from "./open/lindblad";
export type { Noise } from "./open/noise";
export type { SteadyState, SteadyStateOptions } from "./open/steady-state";
export { steadyState } from "./open/steady-state";
export type { Absorption, AbsorptionOptions } from "./spectra/absorption";
export { absorptionSpectrum } from "./spectra/absorption";
export type { CptOptions, CptSpectrum, Hopping } from "./spectra/cpt";
export { clusterPerturbationTheory } from "./spectra/cpt";
export type {
  Convergence,
  FrequencyOptions,
  GreensFunction,
  GreensFunctionOptions,
  SpectralMethod,
} from "./spectra/greens-function";
export { greensFunction, SPECTRAL_METHODS, spectrumBytes } from "./spectra/greens-function";
export type { SpectralFunction, StructureFactor, StructureFactorOptions } from "./spectra/response";
export { spectralFunction, structureFactor } from "./spectra/response";
export type { ThermalAverages, ThermalOptions, ThermalQuantities } from "./thermal/thermal";
export { thermalAverages } from "./thermal/thermal";
