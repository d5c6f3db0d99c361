export { adjacencyMatrix } from "./adjacency";
export type { AtomLabel } from "./atom-label";
export { parseAtomLabel } from "./atom-label";
export type { BondEntry } from "./bond-list";
export type { Atom, Bond, BondKind, Position, SiteGraph } from "./graph";
export type { SiteSource, SitesAndBonds } from "./site-graph";
export { siteGraph } from "./site-graph";
