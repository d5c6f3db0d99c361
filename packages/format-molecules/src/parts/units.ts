// Other units in atomic ones, from CODATA 2018.

import { toAtomicUnits } from "@manybody/core";

export const ANGSTROM: number = toAtomicUnits(1, "angstrom");
export const NANOMETRE: number = 10 * ANGSTROM;
export const ELECTRONVOLT: number = toAtomicUnits(1, "eV");
export const DALTON = 1822.888486209;
export const PICOSECOND: number = 1e-12 / 2.4188843265857e-17;
export const DEBYE = 0.393430269;
export const KILOJOULE_PER_MOLE: number = 1 / 2625.4996394799;
export const KILOCALORIE_PER_MOLE: number = 4.184 * KILOJOULE_PER_MOLE;
