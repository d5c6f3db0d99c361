// The keys from which a model takes its sites.

import { type BondEntry, type SiteSource, siteGraph } from "@manybody/connectivity";
import { InputError, withinKey } from "@manybody/core";
import { LATTICE_SHAPES, type Lattice, type LatticeOptions, lattice } from "@manybody/lattice";
import type { SitesAndCouplings } from "@manybody/operators";
import type * as z from "zod";
import type { Fields } from "../schema/fields";

export interface SiteOptions {
  readonly connectivity?: BondEntry[];
  readonly adjacency?: number[][];
  readonly lattice?: LatticeOptions;
  readonly positions?: number[][];
  readonly twist?: number[];
}

/** A schema for each key of an interface of options. */
export type KeysFor<Options> = {
  [Key in keyof Options]-?: z.ZodOptional<z.ZodType<NonNullable<Options[Key]>>>;
};

export function siteKeys({
  z,
  number,
  integer,
  positive,
  matrix,
  choice,
  object,
}: Fields): KeysFor<SiteOptions> {
  const boundary = choice(["periodic", "open"]);
  const numberOrKind = z.union([z.string().regex(/^\s*(sigma|pi)\s*$/i, { abort: true }), number]);
  const bond = z.tuple([z.string(), z.string(), numberOrKind.optional(), z.string().optional()], {
    error: ({ code }) =>
      code === "invalid_type"
        ? undefined
        : 'Write a bond as [atom, atom, number, "sigma" or "pi"]. The last two are optional.',
  });
  return {
    connectivity: z
      .array(bond.transform((entry) => entry.filter((part) => part !== undefined) as unknown as BondEntry))
      .optional()
      .describe('Bonds: two labels such as C1 or O3(2), then a weight or length, then "sigma" or "pi".'),
    adjacency: matrix.optional().describe("A symmetric matrix of bond weights. The sites count as carbon."),
    lattice: object({
      shape: choice(LATTICE_SHAPES),
      size: z
        .union([z.array(integer), integer.transform((cells) => [cells])])
        .optional()
        .describe("Cells in each direction."),
      vectors: z.array(z.array(integer)).optional().describe("In place of size: the edges of a tilted cell."),
      boundary: z
        .union([boundary, z.array(boundary)])
        .optional()
        .describe("Default periodic."),
      bondLength: positive.optional().describe("Gives the sites positions, which a formula for gamma needs."),
    }).optional(),
    positions: matrix.optional().describe("One [x, y, z] a site."),
    twist: z
      .array(number)
      .optional()
      .describe("For each direction of the lattice, the phase of a hop around it, in turns."),
  };
}

export function siteSource({
  lattice: shape,
  connectivity,
  adjacency,
  positions,
  twist,
}: SiteOptions): SiteSource & { lattice?: Lattice } {
  if (twist && !shape) throw new InputError("A twist needs a lattice.", { key: ["twist"] });
  const plain = shape && withinKey(["lattice"], () => lattice(shape));
  const built = shape && twist ? lattice({ ...shape, twist }) : plain;
  return {
    connectivity,
    adjacency,
    lattice: built,
    positions: positions ?? (shape?.bondLength ? built?.positions : undefined),
  };
}

/** For models without atom types: the bonds with their weights, and the lattice if there is one. */
export function bondsOf(options: SiteOptions): { graph: SitesAndCouplings; lattice?: Lattice } {
  const source = siteSource(options);
  const { atoms, bonds } = siteGraph(source);
  if (bonds.some(({ kind }) => kind)) {
    throw new InputError(
      "In this model a bond's number is a weight, and it has no kind. Remove sigma and pi.",
      { key: ["connectivity"] },
    );
  }
  const weighted = bonds.map(({ from, to, weight, value, phase }) => ({
    from,
    to,
    value: weight ?? value,
    phase,
  }));
  return { graph: { sites: atoms.length, bonds: weighted }, lattice: source.lattice };
}
