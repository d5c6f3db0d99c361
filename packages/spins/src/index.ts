export type { Coupling, Couplings, ManyBodyOperator, Sites, Space, Terms } from "@manybody/operators";
export { operator, product, productState, sum } from "@manybody/operators";
export type { HeisenbergOptions, RichardsonGaudinOptions } from "./models";
export { heisenberg, latticeTerms, richardsonGaudin } from "./models";
export { pairIntegrals } from "./pair-integrals";
export type { SpinSpaceOptions } from "./space";
export { spinSpace } from "./space";
export {
  exchange,
  exchangeCross,
  exchangeXY,
  exchangeZ,
  lowering,
  magneticField,
  raising,
  spinX,
  spinY,
  spinZ,
} from "./terms";
