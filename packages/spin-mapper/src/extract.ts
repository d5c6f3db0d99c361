import type { Integrals } from "@manybody/core";
import { electronSpace, integralsFromTerms } from "@manybody/fermions";
import { normalOrdered, Terms } from "@manybody/operators";

/** The constant, quadratic and quartic parts of terms of electrons, in normal order, over spin orbitals. Longer products are left out. */
export function extractIntegrals(terms: Terms, orbitals: number): Integrals {
  const short = normalOrdered(terms).monomials.filter(({ factors }) => factors.length <= 4);
  return integralsFromTerms(new Terms(short), electronSpace({ sites: orbitals }));
}
