export { readMolecule, readMolecules, writeMolecule, writeMolecules } from "./any-format";
export { basisOverlap } from "./basis/overlap";
export type { OrbitalAnalysis } from "./basis/populations";
export { analyseOrbitals } from "./basis/populations";
export type { MoleculeFormat, ReadOptions, WriteOptions } from "./format";
export type { AtomColumn } from "./parts/atom-columns";
export { detectMoleculeFormat, moleculeFormat, moleculeFormats } from "./registry";
