import { InputError, type LimitError } from "@manybody/core";
import { detectFormat } from "@manybody/jobs";
import { diskFiles, openJob } from "@manybody/jobs/node";
import { type CommonFlags, runAndReport } from "./outcome";
import { type ImportModule, loadPlugins } from "./plugins";

export interface RunFlags extends CommonFlags {
  readonly set?: string[];
  readonly plugin?: string[];
}

export interface SolveFlags extends CommonFlags {
  readonly from?: string;
  readonly count: number;
  readonly particles?: number;
  readonly twoSz?: number;
  readonly totalSpin?: string;
  readonly maxOccupation?: number;
  readonly energyUnit?: string;
}

function readAssignment(assignment: string): [string, string] {
  const parts = /^\s*([^=\s]+)\s*=(.+)$/.exec(assignment);
  if (!parts) throw new InputError(`--set ${assignment}: write a name and a value, as in --set U=8.`);
  return [parts[1], parts[2]];
}

export function run(path: string, flags: RunFlags, importModule: ImportModule): Promise<void> {
  return runAndReport(flags, async () => ({
    parameters: Object.fromEntries((flags.set ?? []).map(readAssignment)),
    models: await loadPlugins(flags.plugin ?? [], importModule),
    ...(await openJob(path, { outputDirectory: flags.out })),
  }));
}

export function solve(file: string, flags: SolveFlags): Promise<void> {
  const { from, count, particles, twoSz, totalSpin, maxOccupation, energyUnit } = flags;
  return runAndReport(flags, async () => {
    const files = diskFiles({ outputDirectory: flags.out });
    const job = {
      units: { energy: energyUnit },
      model: {
        type: from ?? (await detectFormat(files, file)),
        file,
        ...(maxOccupation === undefined ? {} : { maxOccupation }),
      },
      sector: { particles, twoSz, totalSpin },
      tasks: [{ type: "eigenstates", count }],
    };
    return { job, files, describeError: (error) => inTermsOfFlags(error, file) };
  });
}

const FLAGS: Record<string, string> = {
  particles: "--particles",
  twoSz: "--two-sz",
  totalSpin: "--total-spin",
  maxOccupation: "--max-occupation",
  count: "--count",
  type: "--from",
  energy: "--energy-unit",
};

/** `solve` has no job file, so its messages name flags in place of keys. */
function inTermsOfFlags({ reason, place, message }: InputError | LimitError, file: string): string {
  if (place.file !== undefined) return message;
  const key = String(place.key?.at(-1));
  return key === "file" ? reason : `${[file, FLAGS[key]].filter(Boolean).join(", ")}: ${reason}`;
}
