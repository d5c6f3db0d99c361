import type { Determinant } from "../system/determinant";
import type { Hamiltonian } from "../system/hamiltonian";
import type { Stream } from "./random";

export const GENERATORS = ["heat-bath", "uniform"] as const;
export type GeneratorName = (typeof GENERATORS)[number];

/** The move i → a, and for a double also j → b. */
export class Excitation {
  i = 0;
  a = 0;
  /** −1 for a single. */
  j = -1;
  b = -1;
  /** ⟨child|H|parent⟩ over the probability of having drawn it. */
  re = 0.5;
  im = 0.5;

  setSingle(
    hamiltonian: Hamiltonian,
    parent: Determinant,
    a: number,
    i: number,
    inverseProbability: number,
  ): boolean {
    hamiltonian.single(a, i, parent.occupied);
    const factor = (1 - 2 * parent.singleParity(a, i)) * inverseProbability;
    this.i = i;
    this.a = a;
    this.j = -1;
    this.re = factor * hamiltonian.re;
    this.im = factor * hamiltonian.im;
    return this.re !== 0 || this.im !== 0;
  }

  /** With a < b and i < j. The value is ⟨ab||ij⟩ over the probability. */
  setDouble(
    parent: Determinant,
    a: number,
    b: number,
    i: number,
    j: number,
    re: number,
    im: number,
  ): boolean {
    const sign = 1 - 2 * parent.doubleParity(a, b, i, j);
    this.i = i;
    this.a = a;
    this.j = j;
    this.b = b;
    this.re = sign * re;
    this.im = sign * im;
    return re !== 0 || im !== 0;
  }
}

export interface Generator {
  /** False if the draw has led nowhere. */
  draw(parent: Determinant, random: Stream, into: Excitation): boolean;
}
