import { locateError } from "@manybody/core";
import { FORMATS, type FormatName } from "../formats";
import { defineModel, type ModelType } from "./model-type";

function fileModel(type: FormatName, description: string): ModelType {
  return defineModel({
    type,
    description,
    keys: ({ z }) => ({ file: z.string().describe("Relative to the job file.") }),
    async build({ file }, { files }) {
      try {
        return { integrals: await FORMATS[type].read(files, file) };
      } catch (error) {
        throw locateError(error, { key: ["file"] });
      }
    },
  });
}

export const fcidumpModel: ModelType = fileModel("fcidump", "Integrals from an FCIDUMP file, in hartree.");
export const npzModel: ModelType = fileModel(
  "npz",
  "Integrals from the arrays e0, h1 and h2 of an npz file, in hartree.",
);
