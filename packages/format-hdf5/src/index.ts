export { isHandeSystem, readHandeSystem } from "./hande-read";
export { writeHandeSystem } from "./hande-write";
export type { ReadHdf5Options } from "./read";
export { readHdf5 } from "./read";
export type {
  Hdf5Array,
  Hdf5Attributes,
  Hdf5Dataset,
  Hdf5Group,
  Hdf5Node,
  Hdf5Numbers,
  Hdf5Table,
} from "./tree";
export { writeHdf5 } from "./write";
