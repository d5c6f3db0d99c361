// MDL's molfile: one connection table.

import { defineFormat, type MoleculeFormat } from "../format";
import { readCtab } from "../parts/ctab-read";
import { CTAB_FIELDS, ctabLines } from "../parts/ctab-write";

export const mol: MoleculeFormat = defineFormat({
  name: "mol",
  patterns: ["*.mol"],
  parse: readCtab,
  writer: { required: ["atomicNumbers", "coordinates"], optional: CTAB_FIELDS, lines: ctabLines },
});
