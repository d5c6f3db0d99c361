import { type Integrals, integralsBuilder } from "@manybody/core";

// A forbidden integral below this size is noise from the program that wrote the file.
const NOISE = 1e-8;
const IRREPS = 8;

function obeys({ oneBody, twoBody }: Integrals, irreps: readonly number[]): boolean {
  let obeyed = true;
  oneBody.forEach((p, q, value) => {
    obeyed &&= irreps[p] === irreps[q] || Math.abs(value) < NOISE;
  });
  twoBody.forEachUnique((p, q, r, s, value) => {
    obeyed &&= (irreps[p] ^ irreps[q] ^ irreps[r] ^ irreps[s]) === 0 || Math.abs(value) < NOISE;
  });
  return obeyed;
}

/**
 * ORBSYM as labels from 0, in the reading that the integrals obey. Molpro and Psi4 count from 1.
 * PySCF counts from 0, and its labels for linear molecules reduce modulo 10.
 */
export function irrepsFromLabels(
  integrals: Integrals,
  labels: readonly number[] | undefined,
): number[] | undefined {
  if (labels?.length !== integrals.orbitals) return undefined;
  return [labels.map((label) => label - 1), labels.map((label) => label % 10)].find(
    (irreps) => irreps.every((irrep) => irrep >= 0 && irrep < IRREPS) && obeys(integrals, irreps),
  );
}

/**
 * Orbitals with a definite Lz are complex, so their real integrals have only fourfold symmetry. Files
 * list them as if eightfold. This keeps the images that conserve m, if every listed entry has one.
 */
export function conservingLz(integrals: Integrals, m: readonly number[]): Integrals | undefined {
  const builder = integralsBuilder({ orbitals: integrals.orbitals, symmetry: 4 });
  let conserved = true;
  integrals.oneBody.forEach((p, q, value) => {
    conserved &&= m[p] === m[q] || Math.abs(value) < NOISE;
    builder.setOneBody(p, q, value);
  });
  integrals.twoBody.forEachUnique((p, q, r, s, value) => {
    const direct = m[p] + m[q] === m[r] + m[s];
    const swapped = m[r] + m[q] === m[p] + m[s];
    if (direct) builder.setTwoBody(p, q, r, s, value);
    if (swapped) builder.setTwoBody(r, q, p, s, value);
    conserved &&= direct || swapped || Math.abs(value) < NOISE;
  });
  return conserved ? builder.build(integrals) : undefined;
}
