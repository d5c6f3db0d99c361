// VASP's LOCPOT, which lists a potential in eV.

import { defineFormat, type MoleculeFormat } from "../format";
import { ELECTRONVOLT } from "../parts/units";
import { readGrid } from "../parts/vasp";

export const locpot: MoleculeFormat = defineFormat({
  name: "locpot",
  patterns: ["LOCPOT*", "*.locpot"],
  parse: (lines) => readGrid(lines, () => ELECTRONVOLT),
});
