// The keys of a job that do not depend on its model type or its tasks.

import * as z from "zod";
import { PARAMETER_NAME } from "./expressions";
import { choice, type Fields, numberOrText, type OptionsOf, object, range } from "./fields";

export const FORMAT_VERSION = 1;

const parameterName = z
  .string()
  .regex(PARAMETER_NAME, "A parameter's name has letters, digits and _, and starts with a letter.");

export const plainKeys = {
  $schema: z.string().optional(),
  formatVersion: z.literal(FORMAT_VERSION).optional().describe("The version of the job format. Default 1."),
  title: z.string().optional(),
  parameters: z
    .record(parameterName, numberOrText)
    .default({})
    .describe("Names that any number in the job may use."),
  units: object({
    length: choice(["angstrom", "bohr"]).default("angstrom"),
    energy: choice(["hartree", "eV"]).default("hartree"),
  })
    .prefault({})
    .describe("The units of the job's numbers and of its results."),
};

export type JobUnits = OptionsOf<typeof plainKeys>["units"];

export interface JobSector {
  readonly particles?: number;
  readonly twoSz?: number;
}

export function sectorSchema({ integer }: Fields): z.ZodType<JobSector> {
  return object({
    particles: integer.optional().describe("By default the file's count, else that of the neutral molecule."),
    twoSz: integer.optional().describe("Twice the total Sz. By default the file's, else the lowest."),
  }).prefault({});
}

export function sweepSchema(fields: Fields): z.ZodType<Record<string, number[]>> {
  return z
    .record(parameterName, range(fields))
    .default({})
    .describe("Runs the job once for each combination of these parameters' values.");
}

/** The first reading, which leaves alone what needs the parameters' values. */
export const envelopeSchema = object({
  ...plainKeys,
  model: z.record(z.string(), z.unknown()),
  sector: z.unknown().optional(),
  tasks: z
    .array(z.record(z.string(), z.unknown()))
    .min(1, "List at least one task, such as { type: eigenstates }."),
  sweep: z.record(z.string(), z.unknown()).optional(),
});
