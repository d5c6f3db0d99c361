export type {
  Coupling,
  Couplings,
  ManyBodyOperator,
  QuantumNumbers,
  Sites,
  Space,
  SpinEigenpairs,
  Terms,
} from "@manybody/operators";
export { operator, product, productState, sum, withTotalSpin } from "@manybody/operators";
export type { ElectronicSector } from "./electronic";
export {
  electronicOperator,
  electronicSector,
  electronicSpace,
  electronicTerms,
  planElectronicOperator,
} from "./electronic";
export { latticeTerms, tJ, tV } from "./models";
export type { OrbitalSector } from "./orbital-symmetries";
export { orbitalSymmetries } from "./orbital-symmetries";
export type { ElectronSpaceOptions, SpinlessSpaceOptions } from "./spaces";
export { electronSpace, spinlessSpace } from "./spaces";
export type { Spin } from "./terms";
export {
  annihilation,
  creation,
  exchange,
  exchangeCross,
  exchangeXY,
  exchangeZ,
  hopping,
  interaction,
  lowering,
  magneticField,
  number,
  onSiteInteraction,
  pairing,
  raising,
  spinX,
  spinY,
  spinZ,
} from "./terms";
export { integralsFromTerms } from "./to-integrals";
