// Point-group irreps, Lz and crystal momenta, all as charges that add modulo something. A "label" packs them into one number.

import { InputError, type Integrals, LimitError } from "@manybody/core";
import type { SystemData } from "./data";

export class Labels {
  readonly count: number;
  readonly ofMode: Int32Array;
  private readonly moduli: Int32Array;

  constructor({ charges, moduli, modes }: Pick<SystemData, "charges" | "moduli" | "modes">) {
    this.moduli = moduli;
    this.count = moduli.reduce((product, modulus) => product * modulus, 1);
    this.ofMode = Int32Array.from({ length: modes }, (_, mode) =>
      this.packed(charges.subarray(mode * moduli.length)),
    );
  }

  packed(charges: ArrayLike<number>): number {
    return this.moduli.reduceRight(
      (label, modulus, at) => label * modulus + (((charges[at] % modulus) + modulus) % modulus),
      0,
    );
  }

  /** first + sign · second */
  combined(first: number, second: number, sign = 1): number {
    const { moduli } = this;
    let label = 0;
    for (let at = 0, unit = 1; at < moduli.length; unit *= moduli[at++])
      label +=
        unit *
        ((((first / unit) | 0) + sign * (((second / unit) | 0) % moduli[at]) + moduli[at]) % moduli[at]);
    return label;
  }

  total(modes: Iterable<number>): number {
    let label = 0;
    for (const mode of modes) label = this.combined(label, this.ofMode[mode]);
    return label;
  }
}

export interface LabelRequest {
  /** As the file's ORBSYM names it. */
  readonly irrep?: number;
  readonly lz?: number;
  /** Fractions of the reciprocal vectors. */
  readonly momentum?: readonly number[];
}

export interface Charge {
  readonly modulus: number;
  /** One for each of the integrals' orbitals. */
  readonly values: readonly number[];
  readonly wanted?: number;
}

const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-7;

function periodOf(fractions: readonly number[]): number {
  for (let period = 1; period <= 1 << 16; period++)
    if (fractions.every((fraction) => isWhole(period * fraction))) return period;
  throw new LimitError("The orbitals' momenta lie on no grid. Check the file.");
}

export function chargesOf(
  { orbitalIrreps, orbitalLz, orbitalMomenta, firstIrrepLabel = 1 }: Integrals,
  { irrep, lz, momentum }: LabelRequest,
): Charge[] {
  const [unlabelled] =
    Object.entries({
      irrep: [irrep, orbitalIrreps],
      lz: [lz, orbitalLz],
      momentum: [momentum, orbitalMomenta],
    }).find(([, [given, labels]]) => given !== undefined && !labels) ?? [];
  if (unlabelled)
    throw new InputError(
      `The orbitals have no such labels. Leave it out${unlabelled === "momentum" ? ", or use basis: momentum" : ""}.`,
      { key: [unlabelled] },
    );
  const charges: Charge[] = [];
  if (orbitalIrreps) {
    const wanted =
      irrep === undefined ? undefined : firstIrrepLabel === 0 ? irrep % 10 : irrep - firstIrrepLabel;
    if (wanted !== undefined && !(wanted >= 0 && wanted <= 7))
      throw new InputError(`Use a label from ${firstIrrepLabel} to ${firstIrrepLabel + 7}.`, {
        key: ["irrep"],
      });
    for (const bit of [0, 1, 2])
      charges.push({
        modulus: 2,
        values: orbitalIrreps.map((own) => (own >> bit) & 1),
        wanted: wanted && (wanted >> bit) & 1,
      });
  }
  // So large that no two totals are the same.
  if (orbitalLz)
    charges.push({
      modulus: Math.abs(lz ?? 0) + 1 + 2 * orbitalLz.reduce((sum, m) => sum + Math.abs(m), 0),
      values: orbitalLz,
      wanted: lz,
    });
  for (
    let axis = 0;
    orbitalMomenta && axis < Math.max(orbitalMomenta[0].length, momentum?.length ?? 0);
    axis++
  ) {
    const fractions = orbitalMomenta.map((k) => k[axis] ?? 0);
    const modulus = periodOf(fractions);
    const wanted = momentum && modulus * (momentum[axis] ?? 0);
    if (wanted && !isWhole(wanted))
      throw new InputError(`Along direction ${axis + 1}, use a multiple of 1/${modulus}.`, {
        key: ["momentum"],
      });
    charges.push({
      modulus,
      values: fractions.map((fraction) => Math.round(modulus * fraction)),
      wanted: wanted && Math.round(wanted),
    });
  }
  return charges.filter(({ values, wanted }) => wanted || values.some(Boolean));
}
