import { highestSymmetry, InputError, type Integrals, realPart, withSymmetry } from "@manybody/core";

export interface WriteFcidumpOptions {
  /** NELEC. By default the integrals' own count, else 0. */
  readonly electrons?: number;
  /** MS2. By default the integrals' own, else the lowest. */
  readonly twoSz?: number;
}

const LINES_PER_CHUNK = 10_000;

function headerText({ orbitals, orbitalIrreps, ...own }: Integrals, options: WriteFcidumpOptions): string {
  const electrons = options.electrons ?? own.electrons ?? 0;
  const twoSz = options.twoSz ?? (electrons === own.electrons ? own.twoSz : undefined) ?? electrons % 2;
  const perSpin = [(electrons + twoSz) / 2, (electrons - twoSz) / 2];
  if (!perSpin.every((count) => Number.isInteger(count) && count >= 0 && count <= orbitals)) {
    throw new InputError(
      `${electrons} electrons with twoSz ${twoSz} do not fit ${orbitals} orbitals. Correct one of them.`,
    );
  }
  const labels = Array.from({ length: orbitals }, (_, orbital) => (orbitalIrreps?.[orbital] ?? 0) + 1);
  return ` &FCI NORB=${orbitals},NELEC=${electrons},MS2=${twoSz},\n  ORBSYM=${labels.join()},\n  ISYM=1,\n &END\n`;
}

function checkWritable(integrals: Integrals): void {
  let symmetric = true;
  integrals.oneBody.forEach((p, q, value) => {
    symmetric &&=
      Math.abs(value - realPart(integrals.oneBody.get(q, p))) <= 1e-10 * Math.max(1, Math.abs(value));
  });
  if (integrals.basis !== "spatial" || integrals.complex || !symmetric || highestSymmetry(integrals) !== 8) {
    throw new InputError(
      "An FCIDUMP is written only for real integrals over spatial orbitals with eightfold symmetry. Use npz for these.",
    );
  }
}

/** Hands the text to `write` piece by piece, for files too large for one string. */
export function writeFcidumpTo(
  write: (text: string) => void,
  integrals: Integrals,
  options: WriteFcidumpOptions = {},
): void {
  checkWritable(integrals);
  let lines = [headerText(integrals, options)];
  const flush = (): void => {
    write(lines.join(""));
    lines = [];
  };
  const record = (value: number, ...indices: number[]): void => {
    const fields = indices.map((index) => ` ${String(index).padStart(4)}`).join("");
    if (lines.push(`${value.toExponential(16).padStart(24)}${fields}\n`) === LINES_PER_CHUNK) flush();
  };
  // The first image has p ≤ r, q ≤ s; most readers expect (ij|kl) with i ≥ j, k ≥ l and ij ≥ kl.
  withSymmetry(integrals, 8).twoBody.forEachUnique((p, q, r, s, value) => {
    if (r > s) record(value, r + 1, p + 1, s + 1, q + 1);
    else record(value, s + 1, q + 1, r + 1, p + 1);
  });
  integrals.oneBody.forEach((p, q, value) => {
    if (p >= q) record(value, p + 1, q + 1, 0, 0);
  });
  record(integrals.constant, 0, 0, 0, 0);
  flush();
}

/** The plainest form of FCIDUMP: each integral once with 17 digits, and the constant last. */
export function writeFcidump(integrals: Integrals, options: WriteFcidumpOptions = {}): string {
  const pieces: string[] = [];
  writeFcidumpTo((text) => pieces.push(text), integrals, options);
  return pieces.join("");
}
