export type { Triple } from "./geometry";
export type { Boundary, Extent, Lattice, LatticeBond, LatticeOptions } from "./lattice";
export { lattice } from "./lattice";
export type { LatticeShape } from "./shapes";
export { LATTICE_SHAPES } from "./shapes";
