export { Molecule } from "openchemlib";
