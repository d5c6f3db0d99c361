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
export { electronicOperator, electronicSector, electronicSpace, electronicTerms } from "./electronic";
export { latticeTerms, tJ, tV } from "./models";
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
