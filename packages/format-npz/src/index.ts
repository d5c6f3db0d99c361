export type { WriteIntegralsNpzOptions } from "./integrals";
export { readIntegralsNpz, writeIntegralsNpz } from "./integrals";
export type { ReadNpzOptions, WriteNpzOptions } from "./npz";
export { readNpz, writeNpz } from "./npz";
export type { ReadOptions } from "./read-npy";
export { readNpy } from "./read-npy";
export type { StridedArray, WritableArray, WriteNpyOptions } from "./write-npy";
export { writeNpy } from "./write-npy";
