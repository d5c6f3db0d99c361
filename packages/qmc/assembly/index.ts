// The inner loops of one rank. Each rank has an instance of its own, whose globals the host sets.
// It is compiled twice: with SIMPLE for real amplitudes on at most 64 modes, and without for all else.

export { levelTotal, packExcitors, sortExcitors, spawnClusters } from "./clusters";
export { draw, movedA, movedB, movedI, movedJ, ratioIm, ratioRe } from "./draw";
export * from "./layout";
export { loadParent, parentDiagonal } from "./parent";
export { deliver, endCycle, recordFor } from "./population";
export { startRandom } from "./random";
export { propagate, stepWeight } from "./spawn";
export { count, recordsAt, reserveScratch, slotCount, swap } from "./store";
