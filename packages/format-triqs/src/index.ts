export type { TriqsArchive } from "./archive";
export { readTriqs, writeTriqs } from "./archive";
export { integralsFromTriqs, integralsToTriqs } from "./integrals";
export type { TriqsOperator } from "./operator";
