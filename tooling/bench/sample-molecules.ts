// Molecules, grids and wave functions of any size.

import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { type Molecule, type Shell, seededRandom, type Tensor, tensor } from "@manybody/core";
import { basisOverlap, moleculeFormat } from "@manybody/format-molecules";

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

export function waveFunction(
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

export function grid(points: number): Molecule {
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

export function save(format: string, molecules: Iterable<Molecule>, folder: string): string {
  const path = join(folder, `sample.${format}`);
  const file = openSync(path, "w");
  for (const piece of moleculeFormat(format).writeAll(molecules)) writeSync(file, piece);
  closeSync(file);
  return path;
}

/** By the size of the file, in units of the smaller one. */
export const LARGE: Record<string, (size: number) => Iterable<Molecule>> = {
  *xyz(size) {
    for (let frame = 0; frame < 5000 * size; frame++) yield atoms(100);
  },
  cube: (size) => [grid(Math.round(140 * Math.cbrt(size)))],
  fchk: (size) => [waveFunction(Math.round(36 * Math.sqrt(size)), [0, 0, 0, 1, 1, 2], true)],
  molden: (size) => [waveFunction(Math.round(24 * Math.sqrt(size)), [0, 0, 0, 1, 1, 2], true)],
};
