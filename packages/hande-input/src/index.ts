export type { ReblockOptions } from "./reblock";
export { reblockOutput } from "./reblock";
export type { HandeOptions } from "./run";
export { planHandeInput, runHandeInput } from "./run";
