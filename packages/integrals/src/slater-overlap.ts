// Overlaps of Slater orbitals: Mulliken, Rieke, Orloff and Orloff, J. Chem. Phys. 17, 1248 (1949).

import type { BondKind } from "@manybody/connectivity";
import { InputError } from "@manybody/core";

// Beyond this p, e^p overflows, and the overlap is zero for any pair of real atoms.
const LARGEST_ARGUMENT = 700;

/** A_n(p) = ∫₁^∞ xⁿ e^(−px) dx, for n from 0 to 4. The upward recurrence has no cancellation. */
function integralsA(p: number): number[] {
  const values = [Math.exp(-p) / p];
  for (let n = 1; n <= 4; n++) values.push(values[0] + (n * values[n - 1]) / p);
  return values;
}

/**
 * B_n(y) = ∫₋₁¹ xⁿ e^(−yx) dx for even n. The closed form cancels catastrophically for small y, that is
 * for nearly equal exponents. The series Σ 2 y^k / (k! (n + k + 1)) over even k has only positive terms.
 */
function integralB(n: number, y: number): number {
  let sum = 0;
  for (let k = 0, power = 2; power > Number.EPSILON * 0.01 * sum; k += 2) {
    sum += power / (n + k + 1);
    power *= (y * y) / ((k + 1) * (k + 2));
  }
  return sum;
}

/** "sigma" is the overlap of two 1s orbitals, "pi" that of two parallel 2p orbitals. The distance is in bohr. */
export function slaterOverlap(
  kind: BondKind,
  distance: number,
  firstExponent: number,
  secondExponent: number,
): number {
  if (kind !== "sigma" && kind !== "pi")
    throw new InputError(`The kind of overlap is "sigma" or "pi", not "${kind}".`);
  if (!(distance >= 0 && firstExponent > 0 && secondExponent > 0)) {
    throw new InputError("An overlap needs positive exponents and a distance that is not negative.");
  }
  const p = (distance * (firstExponent + secondExponent)) / 2;
  const t = Math.abs(firstExponent - secondExponent) / (firstExponent + secondExponent);
  const onOneCentre = (1 - t * t) ** (kind === "sigma" ? 1.5 : 2.5);
  if (p < 1e-8) return onOneCentre;
  if (p > LARGEST_ARGUMENT) return 0;
  const [a0, , a2, , a4] = integralsA(p);
  const [b0, b2, b4] = [0, 2, 4].map((n) => integralB(n, p * t));
  return kind === "sigma"
    ? onOneCentre * (p ** 3 / 4) * (a2 * b0 - a0 * b2)
    : onOneCentre * (p ** 5 / 32) * (a4 * (b0 - b2) + a2 * (b4 - b0) + a0 * (b2 - b4));
}
