import {
  InputError,
  type Integrals,
  imaginaryPart,
  integralsBuilder,
  mapOrbitalLists,
  realPart,
  type Scalar,
  spatialOrbitals,
} from "@manybody/core";
import { indices, orbitalEnergiesOf, spinCounts } from "./reference";

export interface ActiveSpaceOptions {
  /** The active electrons. The rest fill the lowest orbitals in pairs. */
  readonly electrons: number;
  /** The active spatial orbitals: the next ones by energy. */
  readonly orbitals: number;
  /** By default the integrals' own count. */
  readonly totalElectrons?: number;
}

const DEGENERATE = 1e-6;

/** Freezes a core and drops the highest orbitals. Those that are left stand in the order of their energies. */
export function activeSpace(
  integrals: Integrals,
  { electrons, orbitals, totalElectrons = integrals.electrons }: ActiveSpaceOptions,
): Integrals {
  if (totalElectrons === undefined)
    throw new InputError(
      "The integrals do not say how many electrons there are, so the core is unknown. Give totalElectrons.",
      { key: ["totalElectrons"] },
    );
  const { basis, oneBody, twoBody } = integrals;
  const sites = spatialOrbitals(integrals);
  const frozen = (totalElectrons - electrons) / 2;
  if (!Number.isInteger(frozen) || frozen < 0 || electrons < 0 || electrons > 2 * orbitals) {
    throw new InputError(
      `Of ${totalElectrons} electrons, an even number is frozen, and the rest must fit the ${orbitals} active orbitals. Choose another count.`,
      { key: ["electrons"] },
    );
  }
  if (!Number.isInteger(orbitals) || orbitals < 1 || frozen + orbitals > sites)
    throw new InputError(
      `Beside ${frozen} frozen orbitals there are ${sites - frozen}. Choose from 1 to that.`,
      { key: ["orbitals"] },
    );
  const counts = spinCounts(integrals, { particles: totalElectrons });
  const energies = orbitalEnergiesOf(integrals, counts);
  const orders = (basis === "spatial" ? [0] : [0, sites]).map((first) =>
    indices(sites)
      .map((site) => first + site)
      .sort((a, b) => energies[a] - energies[b]),
  );
  const core = orders.flatMap((order) => order.slice(0, frozen));
  const active = orders.flatMap((order) => order.slice(frozen, frozen + orbitals));
  const splits = orders.some((order) =>
    [frozen, frozen + orbitals].some((cut) => energies[order[cut]] - energies[order[cut - 1]] < DEGENERATE),
  );

  const occupancy = basis === "spatial" ? 2 : 1;
  const field = (part: (value: Scalar) => number, p: number, q: number): number => {
    const mean = (a: number, b: number, c: number, d: number): number =>
      (part(twoBody.get(a, b, c, d)) + part(twoBody.get(b, a, d, c))) / 2;
    return core.reduce((sum, i) => sum + occupancy * mean(p, i, q, i) - mean(p, i, i, q), 0);
  };
  const builder = integralsBuilder({ orbitals: active.length, basis, symmetry: twoBody.symmetry });
  for (const [row, p] of active.entries()) {
    for (const [column, q] of active.entries()) {
      const [re, im] = [realPart<number>, imaginaryPart].map(
        (part) => part(oneBody.get(p, q)) + field(part, p, q),
      );
      builder.setOneBody(
        row,
        column,
        re,
        p === q && twoBody.symmetry >= 4 ? imaginaryPart(oneBody.get(p, p)) : im,
      );
    }
  }
  const place = indices(integrals.orbitals).map((orbital) => active.indexOf(orbital));
  twoBody.forEachUnique((p, q, r, s, re, im) => {
    if (Math.min(place[p], place[q], place[r], place[s]) >= 0)
      builder.setTwoBody(place[p], place[q], place[r], place[s], re, im);
  });
  return builder.build({
    ...mapOrbitalLists(integrals, (list) => active.map((orbital) => list[orbital])),
    constant: core.reduce(
      (sum, i) => sum + occupancy * (realPart(oneBody.get(i, i)) + field(realPart, i, i) / 2),
      integrals.constant,
    ),
    electrons,
    twoSz: counts.every((count) => count >= frozen && count <= frozen + orbitals)
      ? counts[0] - counts[1]
      : undefined,
    notes: [
      ...(integrals.notes ?? []),
      ...(splits
        ? [
            "The active space cuts through degenerate orbitals, which breaks a symmetry. Take the whole level, or none of it.",
          ]
        : []),
    ],
  });
}
