import type { Scalar } from "./complex";
import { EntryTable } from "./entry-table";
import { InputError, LimitError } from "./errors";
import { Images } from "./index-symmetry";
import type { Integrals, IntegralsMetadata, OrbitalBasis, PermutationalSymmetry } from "./integrals";
import { checkOrbitals, storedOneBody, storedTwoBody } from "./stored-integrals";

// Two indices share a 32-bit word.
const MOST_ORBITALS = 65534;

export interface IntegralsLayout {
  readonly orbitals: number;
  /** Default "spatial". */
  readonly basis?: OrbitalBasis;
  /** Default 1: each two-body entry stands for itself alone. */
  readonly symmetry?: PermutationalSymmetry;
}

/** Collects integrals entry by entry. A two-body entry also sets those that are equivalent to it. */
export interface IntegralsBuilder {
  /** Sets h_pq alone, not h_qp. Returns the value that it replaces. */
  setOneBody(p: number, q: number, re: number, im?: number): Scalar | undefined;
  addOneBody(p: number, q: number, re: number, im?: number): void;
  /** Sets ⟨pq|rs⟩. Returns the value that it replaces. */
  setTwoBody(p: number, q: number, r: number, s: number, re: number, im?: number): Scalar | undefined;
  addTwoBody(p: number, q: number, r: number, s: number, re: number, im?: number): void;
  /** The integrals so far, without zeros. */
  build(rest?: IntegralsMetadata & { readonly constant?: number }): Integrals;
}

function checkLayout(orbitals: number, basis: OrbitalBasis, symmetry: PermutationalSymmetry): void {
  if (!Number.isInteger(orbitals) || orbitals < 1) {
    throw new InputError(`The number of orbitals must be a positive integer, not ${orbitals}.`);
  }
  if (orbitals > MOST_ORBITALS) {
    throw new LimitError(`${orbitals} orbitals exceed the limit of ${MOST_ORBITALS}. Use a smaller system.`);
  }
  if (basis !== "spatial" && basis !== "spin-orbital") {
    throw new InputError(`Use "spatial" or "spin-orbital", not "${basis}".`, { key: ["basis"] });
  }
  if (basis === "spin-orbital" && orbitals % 2 !== 0) {
    throw new InputError(`Spin orbitals come in pairs, so their number cannot be ${orbitals}.`);
  }
  if (![1, 2, 4, 8].includes(symmetry)) {
    throw new InputError(`Use 1, 2, 4 or 8, not ${symmetry}.`, { key: ["symmetry"] });
  }
}

function checkValue(re: number, im: number): void {
  if (Number.isFinite(re) && Number.isFinite(im)) return;
  throw new InputError(`An integral must be a finite number, not ${Number.isFinite(re) ? im : re}.`);
}

export function integralsBuilder({
  orbitals,
  basis = "spatial",
  symmetry = 1,
}: IntegralsLayout): IntegralsBuilder {
  checkLayout(orbitals, basis, symmetry);
  const oneBody = new EntryTable();
  const twoBody = new EntryTable();
  const images = new Images(symmetry);

  function firstImage(p: number, q: number, r: number, s: number, re: number, im: number): number {
    checkOrbitals(orbitals, p, q);
    checkOrbitals(orbitals, r, s);
    checkValue(re, im);
    if (im !== 0 && symmetry >= 4 && (symmetry === 8 || (p === r && q === s) || (p === s && q === r))) {
      throw new InputError(
        `With symmetry ${symmetry}, ⟨${p} ${q}|${r} ${s}⟩ must be real. Use a lower symmetry.`,
      );
    }
    return images.list(p, q, r, s);
  }

  return {
    setOneBody(p: number, q: number, re: number, im = 0): Scalar | undefined {
      checkOrbitals(orbitals, p, q);
      checkValue(re, im);
      return oneBody.set(p, q, re, im);
    },
    addOneBody(p: number, q: number, re: number, im = 0): void {
      checkOrbitals(orbitals, p, q);
      checkValue(re, im);
      oneBody.add(p, q, re, im);
    },
    setTwoBody(p: number, q: number, r: number, s: number, re: number, im = 0): Scalar | undefined {
      const first = firstImage(p, q, r, s, re, im);
      const sign = Images.imaginarySign(first);
      const previous = twoBody.set(images.high[first], images.low[first], re, im && sign * im);
      return typeof previous === "object" ? { re: previous.re, im: sign * previous.im } : previous;
    },
    addTwoBody(p: number, q: number, r: number, s: number, re: number, im = 0): void {
      const first = firstImage(p, q, r, s, re, im);
      twoBody.add(images.high[first], images.low[first], re, im && Images.imaginarySign(first) * im);
    },
    build(rest = {}): Integrals {
      const constant = rest.constant ?? 0;
      checkValue(constant, 0);
      const one = oneBody.sorted();
      const two = twoBody.sorted();
      return {
        ...rest,
        basis,
        orbitals,
        complex: one.im !== undefined || two.im !== undefined,
        constant,
        oneBody: storedOneBody(orbitals, one),
        twoBody: storedTwoBody(orbitals, symmetry, two),
      };
    },
  };
}
