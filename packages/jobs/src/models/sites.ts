// The keys from which a model takes its sites.

import type { BondEntry, SiteSource } from "@manybody/connectivity";
import { withinKey } from "@manybody/core";
import { LATTICE_SHAPES, type LatticeOptions, lattice } from "@manybody/lattice";
import type * as z from "zod";
import type { Fields } from "../schema/fields";

export interface SiteOptions {
  readonly connectivity?: BondEntry[];
  readonly adjacency?: number[][];
  readonly lattice?: LatticeOptions;
  readonly positions?: number[][];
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
  };
}

export function siteSource(options: SiteOptions): SiteSource {
  const { lattice: shape, connectivity, adjacency, positions } = options;
  const built = shape && withinKey(["lattice"], () => lattice(shape));
  return {
    connectivity,
    adjacency,
    lattice: built,
    positions: positions ?? (shape?.bondLength ? built?.positions : undefined),
  };
}
