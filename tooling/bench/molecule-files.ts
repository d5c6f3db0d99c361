// Large molecule files, read beside IOData; and small ones of ours, which IOData must load alike.

import { closeSync, openSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { formatBytes, type Molecule, type Shell, seededRandom, type Tensor, tensor } from "@manybody/core";
import { analyseOrbitals, basisOverlap, moleculeFormat, moleculeFormats } from "@manybody/format-molecules";
import { type Contender, contest, peer, printTable, requireAgreement, type Settings } from "./contest";
import { here, python, runProcess } from "./processes";

const random: () => number = seededRandom(1);

function atoms(count: number): Required<Pick<Molecule, "title" | "atomicNumbers" | "coordinates">> {
  const place = (at: number): number =>
    2.8 * (Math.floor(at / 3 / 4 ** (at % 3)) % (at % 3 === 2 ? count : 4)) + 0.4 * random();
  return {
    title: "benchmark",
    atomicNumbers: Array.from({ length: count }, (_, atom) => [6, 1, 8, 1][atom % 4]),
    coordinates: tensor(
      [count, 3],
      Float64Array.from({ length: 3 * count }, (_, at) => place(at)),
    ),
  };
}

/** Orthonormal rows, by Gram-Schmidt from random ones. */
function orthonormal({ shape: [size], data: overlap }: Tensor): Tensor {
  const [rows, images] = [0, 1].map(() => Array.from({ length: size }, () => new Float64Array(size)));
  function dot(a: Float64Array, b: Float64Array): number {
    let total = 0;
    for (let at = 0; at < size; at++) total += a[at] * b[at];
    return total;
  }
  rows.forEach((row, index) => {
    for (let at = 0; at < size; at++) row[at] = Number(at === index) + 0.01 * (random() - 0.5);
    for (let other = 0; other < index; other++) {
      const share = dot(row, images[other]);
      for (let at = 0; at < size; at++) row[at] -= share * rows[other][at];
    }
    images[index] = row.map((_, at) => dot(row, overlap.subarray(at * size)));
    const length = Math.sqrt(dot(row, images[index]));
    for (const vector of [row, images[index]]) vector.set(vector.map((value) => value / length));
  });
  return tensor([size, size], Float64Array.from(rows.flatMap((row) => [...row])));
}

function waveFunction(
  count: number,
  momenta: readonly number[],
  pure: boolean,
  unrestricted = false,
): Molecule {
  const structure = atoms(count);
  const basis = structure.atomicNumbers.flatMap((_, atom) =>
    momenta.map(
      (l, at): Shell => ({
        atom,
        angularMomentum: l,
        pure: pure && l > 1,
        exponents: [9 / (1 + at), 2 / (1 + at)],
        coefficients: [0.4, 0.7],
      }),
    ),
  );
  const overlap = basisOverlap({ ...structure, basis });
  const orbitals = (unrestricted ? (["up", "down"] as const) : (["both"] as const)).map((spin) => {
    const numbers = Array.from({ length: overlap.shape[0] }, (_, at) => at);
    const filled =
      structure.atomicNumbers.reduce((total, number) => total + number) / 2 +
      { both: 0, up: 1, down: -1 }[spin];
    return {
      spin,
      occupations: numbers.map((at) => (at < filled ? (unrestricted ? 1 : 2) : 0)),
      energies: numbers.map((at) => at / 100 - 1),
      coefficients: orthonormal(overlap),
    };
  });
  return { ...structure, energy: -1.5, basis, orbitals };
}

function grid(points: number): Molecule {
  const values = Float64Array.from({ length: points ** 3 }, () => (random() - 0.3) * 10 ** (-8 * random()));
  return {
    ...atoms(8),
    grid: {
      shape: [points, points, points],
      origin: [0, 0, 0],
      axes: tensor([3, 3], Float64Array.of(0.1, 0, 0, 0, 0.1, 0, 0, 0, 0.1)),
      values,
    },
  };
}

function save(format: string, molecules: Iterable<Molecule>, { folder }: Settings): string {
  const path = join(folder, `sample.${format}`);
  const file = openSync(path, "w");
  for (const piece of moleculeFormat(format).writeAll(molecules)) writeSync(file, piece);
  closeSync(file);
  return path;
}

/** By the size of the file, in units of the smaller one. */
const LARGE: Record<string, (size: number) => Iterable<Molecule>> = {
  *xyz(size) {
    for (let frame = 0; frame < 5000 * size; frame++) yield atoms(100);
  },
  cube: (size) => [grid(Math.round(140 * Math.cbrt(size)))],
  fchk: (size) => [waveFunction(Math.round(36 * Math.sqrt(size)), [0, 0, 0, 1, 1, 2], true)],
  molden: (size) => [waveFunction(Math.round(24 * Math.sqrt(size)), [0, 0, 0, 1, 1, 2], true)],
};

function timeReading(format: string, settings: Settings): void {
  for (const size of [1, 10]) {
    const path = save(format, LARGE[format](size), settings);
    console.log(
      `${formatBytes(statSync(path).size)}. In place of an energy stands a sum of the numbers read.\n`,
    );
    const ours: Contender = {
      name: "manybody",
      run: () =>
        JSON.parse(
          runProcess([process.execPath, "--import", "tsx", here("read-step.ts"), format, path], 1).stdout,
        ),
    };
    const rival = peer(
      "iodata",
      () => [python(), here("peers/molecule_files.py"), "time", format, path],
      settings,
    );
    contest([ours, ...(size === 1 ? rival : [])], undefined, settings, 1e-6);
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
          [python(), here("peers/molecule_files.py"), "load", name, save(name, [molecule], settings)],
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
