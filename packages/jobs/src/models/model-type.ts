import type { Integrals } from "@manybody/core";
import type { JobFiles } from "../files";
import type { JobUnits } from "../schema/envelope";
import type { Fields, Keys, OptionsOf } from "../schema/fields";

/** What every task works on. Energies are in hartree. */
export interface Model {
  readonly integrals: Integrals;
}

export interface ModelContext {
  /** The units in which the job gives the model's numbers. */
  readonly units: JobUnits;
  readonly files: JobFiles;
}

export interface ModelType<Shape extends Keys = Keys> {
  /** The value of `model.type` that selects it. */
  readonly type: string;
  readonly description: string;
  keys(fields: Fields): Shape;
  build(options: OptionsOf<Shape>, context: ModelContext): Model | Promise<Model>;
}

/** Infers the type of `build`'s options from the keys. */
export function defineModel<Shape extends Keys>(modelType: ModelType<Shape>): ModelType {
  return modelType;
}
