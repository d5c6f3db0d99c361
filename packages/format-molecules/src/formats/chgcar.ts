// VASP's CHGCAR, which lists the density times the cell's volume.

import { defineFormat, type MoleculeFormat } from "../format";
import { volumeOf } from "../parts/tensors";
import { readGrid } from "../parts/vasp";

export const chgcar: MoleculeFormat = defineFormat({
  name: "chgcar",
  patterns: ["CHGCAR*", "AECCAR*", "*.chgcar"],
  parse: (lines) => readGrid(lines, (cell) => 1 / volumeOf(cell)),
});
