// The rules of Slater and Condon.

import { hasHermitianIntegrals, InputError, type Integrals, integralTables } from "@manybody/core";
import type { DeterminantSpace } from "./space";

export class Elements {
  readonly modes: number;
  readonly oneBody: Float64Array;
  private readonly pairs: Int32Array;
  private readonly pairCount: number;
  private readonly twoBody: Float64Array;
  /** ⟨pq||pq⟩ */
  private readonly repulsions: Float64Array;
  private readonly constant: number;

  constructor(integrals: Integrals) {
    if (integrals.complex || !hasHermitianIntegrals(integrals))
      throw new InputError(
        "Selected spaces need real, Hermitian integrals. For complex ones, use the whole space.",
      );
    const { modes, pairs, pairCount, re } = integralTables(integrals);
    this.modes = modes;
    this.pairs = pairs;
    this.pairCount = pairCount;
    this.oneBody = re.oneBody;
    this.twoBody = re.twoBody;
    this.constant = integrals.constant;
    this.repulsions = new Float64Array(modes ** 2).map((_, at) =>
      this.double(Math.floor(at / modes), at % modes, Math.floor(at / modes), at % modes),
    );
  }

  /** ⟨pq||rs⟩ */
  double(p: number, q: number, r: number, s: number): number {
    const { pairs, modes, pairCount, twoBody } = this;
    return (
      twoBody[pairs[p * modes + r] * pairCount + pairs[q * modes + s]] -
      twoBody[pairs[p * modes + s] * pairCount + pairs[q * modes + r]]
    );
  }

  /** For the move r → p among these electrons. Those in p or r add nothing, so they may be the bra's or the ket's. */
  single(p: number, r: number, occupied: Int32Array): number {
    let value = this.oneBody[p * this.modes + r];
    for (let at = 0; at < occupied.length; at++) value += this.double(p, occupied[at], r, occupied[at]);
    return value;
  }

  diagonal(occupied: Int32Array): number {
    const { modes, oneBody, repulsions } = this;
    let value = 0;
    for (let at = 0; at < occupied.length; at++) {
      const start = occupied[at] * modes;
      value += oneBody[start + occupied[at]];
      for (let other = 0; other < at; other++) value += repulsions[start + occupied[other]];
    }
    return value + this.constant;
  }
}

const known = new WeakMap<Integrals, Elements>();

export function elementsOf(integrals: Integrals, { orbitals }: DeterminantSpace): Elements {
  const elements = known.get(integrals) ?? new Elements(integrals);
  known.set(integrals, elements);
  if (elements.modes === 2 * orbitals) return elements;
  throw new InputError(
    `The integrals have ${elements.modes / 2} spatial orbitals, and the space has ${orbitals}.`,
  );
}
