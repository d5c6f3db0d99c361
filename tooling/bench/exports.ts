// Not a timing: other programs must read our files as we meant them.

import { join } from "node:path";
import { printTable, requireAgreement, runOurs, type Settings } from "./contest";
import { exampleModel } from "./electrons";
import { here, python, runProcess } from "./processes";

interface Case {
  readonly name: string;
  readonly model: object;
  readonly sector?: object;
  readonly exports: readonly { path: string; format?: string; version?: number }[];
}

const STRUQTURE = [1, 2].map((version) => ({
  path: `struqture-${version}.json`,
  format: "struqture",
  version,
}));

const CASES: readonly Case[] = [
  {
    name: "Pyrrole, PPP",
    model: exampleModel("pyrrole"),
    exports: [{ path: "model.fcidump" }, { path: "model.npz" }],
  },
  {
    name: "Spins, with Sx Sy",
    model: {
      type: "terms",
      particles: "spins",
      sites: 4,
      hamiltonian:
        "0.7*Sx(0)*Sy(1) - Sz(1)*Sz(2) + 0.4*Sx(2)*Sx(3) + 0.3*Sy(3) + 0.2*Sz(0) + 0.5*Sy(1)*Sy(3) + 0.1*Sx(1)",
    },
    sector: { twoSz: 0, modTwoSz: 2 },
    exports: STRUQTURE,
  },
  {
    name: "Fermions, with a flux",
    model: { type: "t-v", t: 1, V: 1.5, lattice: { shape: "chain", size: [5] }, twist: [0.2] },
    sector: { particles: 0, modParticles: 1 },
    exports: [...STRUQTURE, { path: "triqs.h5", format: "triqs" }],
  },
];

/** Peers read each file, and find the lowest energy of what they have read. */
export function exportsAgree(settings: Settings): void {
  const rows = CASES.flatMap(({ name, model, sector, exports }) => {
    const tasks = exports.map((task) => ({
      ...task,
      type: "export",
      path: join(settings.folder, task.path),
    }));
    const [ours] = runOurs(settings, { model, sector, tasks: [{ type: "eigenstates" }, ...tasks] }).results[0]
      .energies;
    const command = [python(), here("peers/read_exports.py"), ...tasks.map(({ path }) => path)];
    const theirs: Record<string, number> = JSON.parse(runProcess(command, settings.threads).stdout);
    for (const [reader, energy] of Object.entries(theirs)) requireAgreement(reader, energy, ours);
    return Object.entries({ manybody: ours, ...theirs }).map(([reader, energy]) => [
      name,
      reader,
      energy.toFixed(10),
    ]);
  });
  printTable(["Model", "Reader", "Energy"], rows);
}
