// Which atoms of a molecule a model has taken, and as what.

import type { PiAtom, PiSystem } from "@manybody/connectivity";
import { fromAtomicUnits } from "@manybody/core";
import type { JobUnits } from "./schema/envelope";
import { counted, table } from "./table";

export interface PiSystemReport {
  /** One for each site. Positions are in the job's unit. */
  readonly atoms: (PiAtom & { readonly position: number[] })[];
  /** Pairs of sites. */
  readonly bonds: number[][];
  readonly electrons?: number;
}

export function piSystemReport(
  { atoms, bonds, positions, electrons }: PiSystem,
  units: JobUnits,
): PiSystemReport {
  return {
    atoms: atoms.map((atom, site) => ({
      ...atom,
      position: positions[site].map((value) => fromAtomicUnits(value, units.length)),
    })),
    bonds: bonds.map(({ from, to }) => [from, to]),
    electrons,
  };
}

export function describePiSystem({ atoms, electrons }: PiSystemReport): string {
  const rows = atoms.map(({ number, type, electrons: given }, site) =>
    [site, number, type, given].map(String),
  );
  return `π system: ${counted(atoms.length, "atom")}${electrons === undefined ? "" : `, ${counted(electrons, "electron")}`}\n${table(["site", "atom", "type", "gives"], rows)}`;
}
