// S² = S⁻ S⁺ + Sᶻ (Sᶻ + 1). S⁺ has one term a site, where S² written out would have one a pair.

import type { Vector } from "@manybody/core";
import { combine, type Operator, withWorkspace, workVectors } from "@manybody/linalg";
import { CanonicalForm } from "./compile/canonical";
import { operator } from "./operator";
import { quantumNumbersOf, uniqueSectors } from "./space/sectors";
import type { FockSpace } from "./space/space";
import { sum, type Terms, term } from "./terms/terms";

export function raisingTerms({ modes }: FockSpace): Terms {
  return sum(
    modes.flatMap(({ species, site }) => {
      if (species === "spin") return term(1, { species, site, action: "raise" });
      return species === "up"
        ? term(1, { species, site, action: "raise" }, { species: "down", site, action: "lower" })
        : [];
    }),
  );
}

function spinZTerms({ modes }: FockSpace): Terms {
  return sum(
    modes.flatMap(({ species, site }) => {
      if (species === "spin") return term(1, { species, site, action: "z" });
      const weight = species === "up" ? 0.5 : species === "down" ? -0.5 : 0;
      return weight
        ? term(weight, { species, site, action: "raise" }, { species, site, action: "lower" })
        : [];
    }),
  );
}

export class TotalSpin {
  /** The values of S that can occur in the space, ascending. */
  readonly candidates: number[];
  private readonly raise: Operator;
  private readonly spinZ: Operator | number;

  constructor(space: FockSpace) {
    const form = new CanonicalForm(raisingTerms(space).monomials, space);
    const codomain = space.reachedBy(uniqueSectors(form.products.map((product) => form.changeOf(product))));
    this.raise = operator(raisingTerms(space), { domain: space, codomain });
    const twoSzs = [
      ...new Set(space.sectors.map((sector) => quantumNumbersOf(space.subsystems, sector).twoSz)),
    ];
    this.spinZ = twoSzs.length === 1 ? twoSzs[0] / 2 : operator(spinZTerms(space), { domain: space });
    const highest = space.sectors.reduce((most, sector) => Math.max(most, highestTwoSpin(space, sector)), 0);
    this.candidates = Array.from({ length: highest + 1 }, (_, twoSpin) => twoSpin)
      .filter((twoSpin) => twoSzs.some((twoSz) => twoSpin >= Math.abs(twoSz) && (twoSpin - twoSz) % 2 === 0))
      .map((twoSpin) => twoSpin / 2);
  }

  /** y = S² x */
  applySquared(x: Vector, y: Vector): void {
    const { raise, spinZ } = this;
    const dtype = "im" in x ? "complex" : "real";
    withWorkspace((workspace) => {
      const [raised] = workVectors(workspace, 1, raise.shape[0], dtype);
      raise.adjoint().apply(raise.apply(x, raised), y);
    });
    if (typeof spinZ === "number") {
      if (spinZ !== 0) combine(y, [y, x], [1, spinZ * (spinZ + 1)]);
      return;
    }
    withWorkspace((workspace) => {
      const [once] = workVectors(workspace, 1, spinZ.shape[0], dtype);
      combine(once, [spinZ.apply(x, once), x], [1, 1]);
      spinZ.applyAdd(once, y);
    });
  }
}

function highestTwoSpin({ subsystems }: FockSpace, sector: readonly number[]): number {
  let counter = 0;
  return subsystems.reduce((total, { kind, levels }) => {
    const count = sector[counter++] + (kind === "spinful-fermions" ? sector[counter++] : 0);
    if (kind === "spins") return total + levels.reduce((twice, own) => twice + own - 1, 0);
    return kind === "spinful-fermions" ? total + Math.min(count, 2 * levels.length - count) : total;
  }, 0);
}
