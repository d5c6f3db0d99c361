import { electronSpace, spinlessSpace, tJ, tV } from "@manybody/fermions";
import { defineModel, type ModelType } from "./model-type";
import { bondsOf, siteKeys } from "./sites";

export const tVModel: ModelType = defineModel({
  type: "t-v",
  description: "Spinless fermions that repel their neighbours.",
  keys: (fields) => ({ ...siteKeys(fields), t: fields.number, V: fields.number }),
  async build(options, context) {
    const { energyUnit } = context;
    const { graph, ...geometry } = await bondsOf(options, context);
    return {
      space: spinlessSpace({ sites: graph.sites }),
      terms: tV({ ...options, lattice: graph }).times(energyUnit),
      ...geometry,
    };
  },
});

export const tJModel: ModelType = defineModel({
  type: "t-j",
  description: "Electrons with exchange and without double occupancy.",
  keys: (fields) => ({ ...siteKeys(fields), t: fields.number, J: fields.number }),
  async build(options, context) {
    const { energyUnit } = context;
    const { graph, ...geometry } = await bondsOf(options, context);
    const space = electronSpace({ sites: graph.sites, doubleOccupancy: false });
    return { space, terms: tJ({ ...options, lattice: graph }).times(energyUnit), ...geometry };
  },
});
