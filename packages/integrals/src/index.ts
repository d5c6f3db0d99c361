export type { DenseArrays, DenseIntegrals, Integrals } from "@manybody/core";
export { highestSymmetry, integralsFromDense, toDenseIntegrals, withSymmetry } from "@manybody/core";
export { overlapMatrix } from "./bond-overlaps";
export type { ExponentRule } from "./exponents";
export { EXPONENT_RULES, orbitalExponent } from "./exponents";
export { toMomentumBasis } from "./momentum-basis";
export type {
  BondValues,
  GammaFormula,
  HubbardOptions,
  HuckelOptions,
  OverlapOptions,
  PairMatrix,
  Parameterization,
  PppOptions,
  SiteValues,
} from "./options";
export { GAMMA_FORMULAS, PARAMETERIZATIONS } from "./options";
export { hubbard, huckel, ppp } from "./pi-models";
export { slaterOverlap } from "./slater-overlap";
export type { SpatialOptions } from "./spin-basis";
export { toSpatialBasis, toSpinOrbitalBasis } from "./spin-basis";
