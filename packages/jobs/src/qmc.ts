// What another front end needs to run Monte Carlo as the tasks do.

export { readCheckpoint, writeCheckpoint } from "./tasks/qmc/checkpoint-file";
export type { DriveOptions } from "./tasks/qmc/drive";
export { driveSimulation } from "./tasks/qmc/drive";
export { hilbertSpaceResult } from "./tasks/qmc/hilbert-space";
export type { MonteCarloResult } from "./tasks/qmc/result";
export { monteCarloResult } from "./tasks/qmc/result";
