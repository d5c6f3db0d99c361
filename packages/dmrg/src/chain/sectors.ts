// Chooses the conserved charges, and cuts the space into parts that each have one value of them.

import { InputError, LimitError } from "@manybody/core";
import type { SiteForm, SiteProduct } from "@manybody/operators";
import { Charges } from "./charges";

type List = readonly number[];

export interface Partition {
  readonly charges: Charges;
  readonly parts: readonly { readonly sectors: readonly List[]; readonly dimension: number }[];
  /** Without those that give zero on the whole space. */
  readonly products: readonly SiteProduct[];
  /** Whether the Hamiltonian conserves more than `charges`. */
  readonly ignoresSymmetry: boolean;
}

// Up to `preferred`, one run for each part is faster than one without their symmetry.
const PARTS = { preferred: 4, most: 64 };

function changeOf({ factors }: SiteProduct, periods: List): number[] {
  return periods.map((period, at) => (period ? 0 : factors.reduce((sum, { change }) => sum + change[at], 0)));
}

function classesOf(sectors: readonly List[], charges: Charges): Map<string, List[]> {
  const classes = new Map<string, List[]>();
  for (const sector of sectors) {
    const key = charges.reduced(sector).join();
    if (classes.get(key)?.push(sector) === undefined) classes.set(key, [sector]);
  }
  return classes;
}

export function partition(form: SiteForm, all: readonly SiteProduct[]): Partition {
  const { periods, sectors } = form;
  const allowed = new Set(sectors.map(String));
  const changes = new Map<string, List | undefined>();
  const products = all.filter((product) => {
    const change = changeOf(product, periods);
    const key = change.join();
    if (!changes.has(key))
      changes.set(
        key,
        sectors.some((sector) => allowed.has(sector.map((count, at) => count + change[at]).join()))
          ? change
          : undefined,
      );
    return changes.get(key);
  });
  const moves = [...changes.values()].filter((change): change is List => Boolean(change?.some(Boolean)));
  const cycles = periods.map((period, column) => periods.map((_, at) => (at === column ? period : 0)));

  /** Nothing if a class reaches outside the space. */
  function partitionBy(own: readonly List[], ignoresSymmetry: boolean): Partition | undefined {
    const charges = new Charges(periods.length, [...cycles, ...own]);
    const classes = classesOf(sectors, charges);
    if (
      own.length > 0 &&
      form
        .allSectors()
        .some((sector) => !allowed.has(sector.join()) && classes.has(charges.reduced(sector).join()))
    )
      return undefined;
    if (classes.size > PARTS.most)
      throw new LimitError(
        `The space has ${classes.size} sectors that must be solved one by one, and the limit is ${PARTS.most}. List fewer quantum numbers.`,
        { key: ["domain"] },
      );
    const parts = Array.from(classes.values(), (members) => ({
      sectors: members,
      dimension: form.dimensionOf(members),
    }));
    return { charges, products, ignoresSymmetry, parts: parts.filter(({ dimension }) => dimension !== 0) };
  }

  const isMany =
    classesOf(sectors, new Charges(periods.length, [...cycles, ...moves])).size > PARTS.preferred;
  const differences = sectors.map((sector) => sector.map((count, at) => count - sectors[0][at]));
  const chosen =
    (isMany ? partitionBy([...moves, ...differences], true) : undefined) ?? partitionBy(moves, false);
  if (chosen?.parts.length) return chosen;
  throw new InputError(
    chosen
      ? "No state has these quantum numbers. Choose others."
      : "The space is no whole sector of what the Hamiltonian conserves. Fix fewer quantum numbers.",
    { key: ["domain"] },
  );
}
