export type { Coupling, Couplings, ManyBodyOperator, Sites, Space, Terms } from "@manybody/operators";
export { operator, product, productState, sum } from "@manybody/operators";
export type { BosonSpaceOptions } from "./space";
export { bosonSpace } from "./space";
export type { BoseHubbardOptions } from "./terms";
export {
  annihilation,
  boseHubbard,
  creation,
  hopping,
  interaction,
  number,
  onSiteInteraction,
  pairing,
} from "./terms";
