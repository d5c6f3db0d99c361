// Turns the records of an FCIDUMP into integrals.

import {
  highestSymmetry,
  InputError,
  type Integrals,
  type IntegralsBuilder,
  integralsBuilder,
  realPart,
  type Scalar,
  withSymmetry,
} from "@manybody/core";
import type { Header } from "./header";
import { conservingLz, irrepsFromLabels } from "./orbital-symmetry";

// Programs that list an integral twice compute it twice, and print as few as eight digits.
const AGREEMENT = 1e-7;
const UNRESTRICTED =
  "Only restricted integrals can be read from an FCIDUMP; use an npz file with spin orbitals.";

function checkRepeat(earlier: Scalar | undefined, value: number, name: string): void {
  if (
    earlier === undefined ||
    Math.abs(realPart(earlier) - value) <= AGREEMENT * Math.max(1, Math.abs(value))
  )
    return;
  throw new InputError(
    `${name} is ${value} here, but an earlier, equivalent record gave ${realPart(earlier)}. ` +
      "Remove one; or, if the integrals lack eightfold symmetry, list all and set IGENERAL=1.",
  );
}

export class Body {
  readonly orbitals: number;
  private readonly builder: IntegralsBuilder;
  private readonly eightfold: boolean;
  /** A similarity-transformed Hamiltonian is not Hermitian, so h_pq says nothing of h_qp. */
  private readonly transformed: boolean;
  private readonly orbitalEnergies = new Map<number, number>();
  private constant: number | undefined;
  private hasOneBody = false;
  private readonly notes: string[] = [];

  constructor(private readonly header: Header) {
    const orbitals = header.integer("NORB");
    if (orbitals === undefined) throw new InputError("The header has no NORB. Add the number of orbitals.");
    if (header.flag("UHF") || header.flag("IUHF"))
      throw new InputError(`The header says UHF. ${UNRESTRICTED}`);
    if (header.flag("TREL"))
      throw new InputError("The header says TREL. Relativistic spinors cannot be read.");
    this.orbitals = orbitals;
    this.transformed = header.flag("ST");
    this.eightfold = !this.transformed && !header.flag("IGENERAL");
    this.builder = integralsBuilder({ orbitals, symmetry: this.eightfold ? 8 : 2 });
  }

  /** Takes the record `value i j k l`, which is (ij|kl) = ⟨ik|jl⟩. */
  add(value: number, i: number, j: number, k: number, l: number): void {
    const { builder, orbitals } = this;
    const highest = Math.max(i, j, k, l);
    if (highest > orbitals) {
      const hint = highest <= 2 * orbitals ? ` If it stands for a down spin: ${UNRESTRICTED}` : "";
      throw new InputError(`The index ${highest} is above NORB=${orbitals}. Correct one of them.${hint}`);
    }
    if (i > 0 && j > 0 && k > 0 && l > 0) {
      checkRepeat(builder.setTwoBody(i - 1, k - 1, j - 1, l - 1, value), value, "This integral");
    } else if (k > 0 || l > 0 || (i === 0 && j > 0)) {
      throw new InputError(`The indices ${i} ${j} ${k} ${l} name no integral. Orbitals count from 1.`);
    } else if (j > 0) {
      this.hasOneBody = true;
      checkRepeat(builder.setOneBody(i - 1, j - 1, value), value, "This integral");
      if (!this.transformed) builder.setOneBody(j - 1, i - 1, value);
    } else if (i > 0) this.orbitalEnergies.set(i - 1, value);
    else {
      checkRepeat(this.constant, value, "The constant");
      this.constant = value;
    }
  }

  private counts(): { electrons?: number; twoSz?: number } {
    const electrons = this.header.integer("NELEC") || undefined;
    const twoSz = this.header.integer("MS2");
    if (electrons === undefined) return {};
    const unpaired = Math.min(electrons, 2 * this.orbitals - electrons);
    if (unpaired < 0) {
      this.notes.push(`NELEC=${electrons} does not fit ${this.orbitals} orbitals, so it is ignored.`);
      return {};
    }
    if (twoSz === undefined || (Math.abs(twoSz) <= unpaired && (electrons - twoSz) % 2 === 0))
      return { electrons, twoSz };
    this.notes.push(`MS2=${twoSz} is impossible with NELEC=${electrons}, so it is ignored.`);
    return { electrons };
  }

  private withTrueSymmetry(integrals: Integrals): Integrals {
    if (!this.eightfold) return withSymmetry(integrals, highestSymmetry(integrals));
    if (!this.header.has("SYMLZ")) return integrals;
    const m = this.header.integers("SYMLZ");
    if (!m || m.length < this.orbitals)
      throw new InputError(`SYMLZ must list ${this.orbitals} whole numbers, one an orbital.`);
    if (m.every((value) => value === 0)) return integrals;
    const fourfold = conservingLz(integrals, m);
    if (!fourfold)
      this.notes.push("The integrals do not conserve SYMLZ, so the orbitals are taken to be real.");
    return fourfold ?? integrals;
  }

  finish(): Integrals {
    const { header, notes, orbitals, orbitalEnergies } = this;
    if (this.constant === undefined) {
      if (!this.hasOneBody) {
        throw new InputError(
          "The file ends without one-electron integrals or a constant. It was cut off; copy it again.",
        );
      }
      notes.push(
        "The file has no constant (a record with the indices 0 0 0 0). If it was cut off, copy it again.",
      );
    }
    const integrals = this.withTrueSymmetry(
      this.builder.build({ constant: this.constant, ...this.counts() }),
    );
    // With NPROP the labels are crystal momenta, which do not multiply by XOR.
    const hasIrreps = header.has("ORBSYM") && !header.has("NPROP");
    const orbitalIrreps = hasIrreps ? irrepsFromLabels(integrals, header.integers("ORBSYM")) : undefined;
    if (hasIrreps && !orbitalIrreps)
      notes.push("ORBSYM does not describe these integrals, so it is ignored.");
    const energies =
      orbitalEnergies.size === orbitals
        ? Array.from({ length: orbitals }, (_, at) => orbitalEnergies.get(at) ?? 0)
        : undefined;
    return { ...integrals, orbitalIrreps, orbitalEnergies: energies, notes };
  }
}
