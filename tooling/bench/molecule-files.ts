// Large molecule files, read beside IOData; and small ones of ours, which IOData must load alike.

import { statSync } from "node:fs";
import { formatBytes, tensor } from "@manybody/core";
import { analyseOrbitals, moleculeFormats } from "@manybody/format-molecules";
import { type Contender, contest, peer, printTable, requireAgreement, type Settings } from "./contest";
import { here, python, runProcess } from "./processes";
import { grid, LARGE, save, waveFunction } from "./sample-molecules";

function timeReading(format: string, settings: Settings): void {
  for (const size of [1, 10]) {
    const step = (...values: string[]): string =>
      runProcess([process.execPath, "--import", "tsx", here("read-step.ts"), format, ...values], 1).stdout;
    // A process inherits the peak memory of its parent, so this one must not make the file itself.
    const path = step(settings.folder, String(size)).trim();
    console.log(
      `${formatBytes(statSync(path).size)}. In place of an energy stands a sum of the numbers read.\n`,
    );
    const ours: Contender = {
      name: "manybody",
      run: () => JSON.parse(step(path)),
    };
    const rival = peer(
      "iodata",
      () => [python(), here("peers/molecule_files.py"), "time", format, path],
      settings,
    );
    // IOData would take many minutes over the larger molden file.
    contest([ours, ...(size === 1 || format !== "molden" ? rival : [])], undefined, settings, 1e-6);
  }
}

function checkWriters(settings: Settings): void {
  const samples = [
    waveFunction(4, [0, 0, 1, 2, 3, 4], true),
    waveFunction(4, [0, 0, 1, 2, 3, 4], false, true),
  ];
  const rows = moleculeFormats.flatMap(({ name, fields }) => {
    if (!fields) return [];
    const hasOrbitals = [...fields.required, ...fields.optional].includes("orbitals");
    return (hasOrbitals ? samples : samples.slice(1)).map((sample) => {
      const molecule = {
        ...sample,
        grid: grid(3).grid,
        cell: tensor([3, 3], Float64Array.of(20, 0, 0, 1, 21, 0, 2, 3, 22)),
        bonds: [{ from: 0, to: 1, type: "single" as const }],
      };
      const loaded = JSON.parse(
        runProcess(
          [python(), here("peers/molecule_files.py"), "load", name, save(name, [molecule], settings.folder)],
          1,
        ).stdout,
      );
      const expected = [
        ...(molecule.atomicNumbers ?? []),
        ...(molecule.coordinates?.data ?? []),
        ...(name === "cube" ? (molecule.grid?.values ?? []) : []),
      ];
      for (const [at, value] of expected.entries())
        requireAgreement(name, loaded.numbers[at], value, name === "pdb" ? 1e-3 : 1e-4);
      if (!hasOrbitals) return [name, "the same", "", ""];
      const differences = analyseOrbitals(molecule).mullikenPopulations.map((value, atom) =>
        Math.abs(value - loaded.populations[atom]),
      );
      for (const error of [...differences, loaded.orthonormalityError])
        requireAgreement(name, error, 0, 1e-5);
      return [
        name,
        "the same",
        Math.max(...differences).toExponential(0),
        loaded.orthonormalityError.toExponential(0),
      ];
    });
  });
  printTable(["Loaded by IOData", "Atoms", "Error of populations", "Error of CᵀSC"], rows);
}

export const MOLECULE_FILE_WORKLOADS: Record<string, (settings: Settings) => void> = {
  ...Object.fromEntries(
    Object.keys(LARGE).map((format) => [format, (settings: Settings) => timeReading(format, settings)]),
  ),
  "molecule-exports": checkWriters,
};
