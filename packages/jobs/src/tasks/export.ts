import { InputError, withinKey } from "@manybody/core";
import { electronicSector, electronicSpace } from "@manybody/fermions";
import { type ElectronCounts, FORMAT_NAMES, FORMATS, type FormatName, formatOfName } from "../formats";
import { inBasis } from "./integrals";
import { defineTask, IN_SECTOR, type TaskContext, type TaskType } from "./task-type";

export interface ExportResult {
  readonly path: string;
  readonly format: FormatName;
}

// An entry as stored, and on its way into the file.
const BYTES_PER_INTEGRAL = 100;

/** Gives each run of a sweep a file of its own: `{U}` stands for U's value, and other swept values are appended. */
export function sweptPath(path: string, swept: TaskContext["swept"]): string {
  return Object.entries(swept).reduce(
    (name, [parameter, value]) =>
      name.includes(`{${parameter}}`)
        ? name.replaceAll(`{${parameter}}`, String(value))
        : name.replace(/(\.[a-z]\w*)?$/i, (extension) => `-${parameter}=${value}${extension}`),
    path,
  );
}

function formatOf({ path, format }: { path: string; format?: FormatName }): FormatName {
  const found = format ?? formatOfName(path);
  if (found) return found;
  throw new InputError(
    `The name "${path}" does not tell the format. Add format: one of ${FORMAT_NAMES.join(", ")}.`,
    { key: ["path"] },
  );
}

function electronCounts({ model: { integrals }, sector }: TaskContext): ElectronCounts {
  if ((sector.particles ?? integrals.electrons) === undefined) return {};
  return withinKey(IN_SECTOR, () => {
    const { particles, twoSz } = electronicSector(integrals, sector);
    // The space refuses an impossible sector, with a message that says which are possible.
    if (sector.particles !== undefined || sector.twoSz !== undefined) electronicSpace(integrals, sector);
    return { electrons: particles as number, twoSz: twoSz as number | undefined };
  });
}

export const exportTask: TaskType = defineTask({
  type: "export",
  description: "Writes the model to a file, in hartree.",
  keys: ({ z, choice }) => ({
    path: z
      .string()
      .min(1, "Give a file name.")
      .describe("Relative to the job file. In a sweep, {U} stands for the value of U."),
    format: choice(FORMAT_NAMES).optional().describe("By default from the extension."),
    basis: choice(["spatial", "spin-orbital"]).optional().describe("By default the model's own."),
  }),
  plan: (options, { model, swept }) => ({
    method: formatOf(options),
    memoryBytes:
      BYTES_PER_INTEGRAL * (model.integrals.twoBody.uniqueNonzeros + model.integrals.oneBody.nonzeros),
    path: sweptPath(options.path, swept),
  }),
  async run(options, context): Promise<ExportResult> {
    const format = formatOf(options);
    const integrals = inBasis(context.model.integrals, options.basis);
    const counts = electronCounts(context);
    const writer = await FORMATS[format].writer();
    const path = await context.files.write(sweptPath(options.path, context.swept), (write) =>
      writer(write, integrals, counts),
    );
    return { path, format };
  },
  describe: ({ path, format }) => `wrote ${path} (${format})`,
});
