export { currentRanks, largestOverRanks, rowsOfRank, withRanks } from "./ranks/context";
export { splitKronecker } from "./ranks/split";
