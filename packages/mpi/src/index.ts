export { launchedRanks } from "./launcher";
export type { MpiWorld } from "./world";
export { connectMpi } from "./world";
