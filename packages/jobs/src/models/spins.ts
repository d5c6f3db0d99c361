import { heisenberg, richardsonGaudin, spinSpace } from "@manybody/spins";
import { defineModel, type ModelType } from "./model-type";
import { bondsOf, siteKeys } from "./sites";

function spinModel(type: "heisenberg" | "ising", description: string): ModelType {
  return defineModel({
    type,
    description,
    keys: (fields) => ({
      ...siteKeys(fields),
      J: fields.number.optional().describe("Positive is antiferromagnetic."),
      Jz: fields.number.optional().describe("Default J."),
      Jxy: fields.number.optional().describe(type === "ising" ? "Default 0." : "Default J."),
      spin: fields.perSite(fields.positive).optional().describe("For all sites or for each. Default 0.5."),
      field: fields.z.array(fields.number).optional().describe("[x, y, z] in -field · S."),
      staggeredField: fields.number.optional().describe("Along z, positive on the sublattice of site 0."),
    }),
    async build(options, context) {
      const { energyUnit } = context;
      const { graph, ...geometry } = await bondsOf(options, context);
      const space = spinSpace({ sites: graph.sites, spin: options.spin });
      const terms = heisenberg({
        ...options,
        Jxy: options.Jxy ?? (type === "ising" ? 0 : undefined),
        lattice: graph,
      });
      return { terms: terms.times(energyUnit), space, ...geometry };
    },
  });
}

export const heisenbergModel: ModelType = spinModel("heisenberg", "The XXZ model of any spin.");
export const isingModel: ModelType = spinModel("ising", "The Ising model, in any field.");

export const richardsonGaudinModel: ModelType = defineModel({
  type: "richardson-gaudin",
  description: "The pairing model, as spins ½.",
  keys: ({ z, number, matrix }) => ({
    mu: z.array(number).min(1, "List at least one level.").describe("The levels."),
    J: z.union([number, matrix]).describe("A symmetric matrix, or one number for all its entries."),
  }),
  build: (options, { energyUnit }) => ({
    space: spinSpace({ sites: options.mu.length }),
    terms: richardsonGaudin(options).times(energyUnit),
  }),
});
