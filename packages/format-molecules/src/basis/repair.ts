// Programs disagree on what the numbers of a Molden or Molekel file mean. The right reading normalises the orbitals.

import { InputError, type OrbitalSet, type Shell, seededRandom, type Tensor } from "@manybody/core";
import { forEachOverlap } from "./overlap";
import {
  cartesianPowers,
  componentLength,
  contractionLength,
  functionCount,
  oddFactorial,
  radialNorm,
  shellSize,
} from "./shells";

interface Repair {
  readonly name: string;
  /** The contraction coefficients in the standard convention. */
  contraction?(shell: Shell): readonly number[];
  /** The factor on an orbital's coefficient of each function of the shell. */
  factors?(shell: Shell): readonly number[] | undefined;
}

const scaled = ({ coefficients }: Shell, factor: number): number[] =>
  coefficients.map((value) => value * factor);
const normalised = (shell: Shell): number[] => scaled(shell, 1 / contractionLength(shell));
const axialLength = (l: number): number => Math.sqrt(oddFactorial(l));
const componentLengths = ({ pure, angularMomentum }: Shell): number[] | undefined =>
  pure ? undefined : cartesianPowers(angularMomentum).map(componentLength);

/** For coefficients that include the norm of a primitive with this `componentLength`. */
const withoutNorms = ({ angularMomentum: l, exponents, coefficients }: Shell, length: number): number[] =>
  coefficients.map((value, at) => (value * length) / radialNorm(exponents[at], l));

// ORCA's norms are those of xy, xyz, xxyz and xxxxx.
const ORCA_LENGTHS = [1, 1, 1, 1, Math.sqrt(3), Math.sqrt(945)];

const REPAIRS: readonly Repair[] = [
  { name: "" },
  {
    name: "ORCA",
    contraction: (shell) => withoutNorms(shell, ORCA_LENGTHS[shell.angularMomentum]),
    factors: (shell) =>
      shell.pure
        ? Array.from({ length: shellSize(shell) }, (_, at) => (at >= 5 && at <= 8 ? -1 : 1))
        : undefined,
  },
  {
    name: "Psi4 before 1.0",
    contraction: (shell) => withoutNorms(shell, axialLength(shell.angularMomentum)),
  },
  {
    name: "Turbomole",
    contraction: (shell) => scaled(shell, shell.pure ? 1 : axialLength(shell.angularMomentum)),
  },
  { name: "CFOUR", factors: componentLengths },
  { name: "programs that leave contractions unnormalised", contraction: normalised },
  {
    name: "Psi4 up to 1.3.2",
    contraction: normalised,
    factors: (shell) => componentLengths(shell)?.map((length) => length / axialLength(shell.angularMomentum)),
  },
];

// A norm this close ends the search, and one this far is still taken if no reading does better.
const CLOSE = 2e-5;
const TOLERABLE = 5e-3;
const EXAMINED = 8;

/** S times each of some vectors, whose entries are interleaved. */
type OverlapProduct = (vectors: Float64Array, count: number) => Float64Array;

function overlapProduct(basis: readonly Shell[], coordinates: Tensor): OverlapProduct {
  return (vectors, count) => {
    const images = new Float64Array(vectors.length);
    forEachOverlap(basis, coordinates, (row, column, value) => {
      for (let at = 0; at < count; at++) {
        images[row * count + at] += value * vectors[column * count + at];
        if (row !== column) images[column * count + at] += value * vectors[row * count + at];
      }
    });
    return images;
  };
}

/**
 * The worst error of an orbital's norm. CᵀSC − 1 on one random vector points to the orbitals that are off, so that
 * only a few need a product with S, and the work stays in proportion to the file.
 */
function normError(sets: readonly Tensor[], factors: readonly number[], multiply: OverlapProduct): number {
  const size = factors.length;
  const random = seededRandom(1);
  const signs = sets.map(({ shape }) => Array.from({ length: shape[0] }, () => (random() < 0.5 ? -1 : 1)));
  const sums = new Float64Array(size * sets.length);
  sets.forEach(({ data }, set) => {
    signs[set].forEach((sign, orbital) => {
      for (let at = 0; at < size; at++)
        sums[at * sets.length + set] += sign * factors[at] * data[orbital * size + at];
    });
  });
  function product(row: Float64Array, images: Float64Array, count: number, which: number): number {
    let total = 0;
    for (let at = 0; at < size; at++) total += factors[at] * row[at] * images[at * count + which];
    return total;
  }
  const sumImages = multiply(sums, sets.length);
  const suspects = sets
    .flatMap(({ data }, set) =>
      signs[set].map((sign, orbital) => {
        const row = data.subarray(orbital * size, (orbital + 1) * size);
        return {
          row,
          defect: row.some(Boolean) ? Math.abs(product(row, sumImages, sets.length, set) - sign) : -1,
        };
      }),
    )
    // Some programs pad a linearly dependent basis with orbitals that are zero.
    .filter(({ defect }) => defect !== -1)
    .sort((a, b) => b.defect - a.defect)
    .slice(0, EXAMINED);
  const { length } = suspects;
  const images = multiply(
    Float64Array.from(
      { length: size * length },
      (_, at) => factors[Math.floor(at / length)] * suspects[at % length].row[Math.floor(at / length)],
    ),
    length,
  );
  return Math.max(0, ...suspects.map(({ row }, which) => Math.abs(product(row, images, length, which) - 1)));
}

/** Returns the basis in the standard convention, and changes the orbitals' coefficients in place. */
export function repairWaveFunction(
  given: readonly Shell[],
  coordinates: Tensor,
  orbitals: readonly OrbitalSet[],
): { basis: Shell[]; notes: string[] } {
  const sets = orbitals.map(({ coefficients }) => coefficients as Tensor);
  let best = { error: Number.POSITIVE_INFINITY, name: "", basis: [...given], factors: [] as number[] };
  for (const { name, contraction, factors: factorsOf } of REPAIRS) {
    const basis = given.map((shell) => ({
      ...shell,
      coefficients: contraction?.(shell) ?? shell.coefficients,
    }));
    const factors = given.flatMap((shell) => factorsOf?.(shell) ?? Array<number>(shellSize(shell)).fill(1));
    const error = normError(sets, factors, overlapProduct(basis, coordinates));
    // A later reading must be clearly better, so that rounding alone does not choose it.
    if (error < best.error / 3) best = { error, name, basis, factors };
    if (error < CLOSE) break;
  }
  if (!(best.error < TOLERABLE))
    throw new InputError(
      `The orbitals are not normalised in any known convention: a norm is off by ${best.error.toPrecision(2)} at best. ` +
        "If the file was cut off, copy it again; else check its units and its marks for pure functions.",
    );
  const size = functionCount(given);
  for (const { data } of best.factors.some((factor) => factor !== 1) ? sets : [])
    for (let at = 0; at < data.length; at++) data[at] *= best.factors[at % size];
  return {
    basis: best.basis,
    notes: best.name ? [`The basis set was repaired from the convention of ${best.name}.`] : [],
  };
}
