export type { ManyBodyOperator, QuantumNumbers, Space, SpinEigenpairs } from "@manybody/operators";
export { withTotalSpin } from "@manybody/operators";
export { electronicOperator, electronicSector, electronicSpace, electronicTerms } from "./electronic";
export type { ElectronSpaceOptions } from "./spaces";
export { electronSpace } from "./spaces";
