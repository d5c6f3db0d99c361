import { basename, dirname } from "node:path";
import { InputError, type LimitError } from "@manybody/core";
import { detectFormat, isModelFormat, type JobFiles } from "@manybody/jobs";
import { diskFiles, openJob } from "@manybody/jobs/node";
import { type CommonFlags, type LoadedJob, readBytes, runAndReport } from "./outcome";
import { type ImportModule, loadPlugins } from "./plugins";
import { printOutput } from "./terminal";

export interface RunFlags extends CommonFlags {
  readonly set?: string[];
  readonly plugin?: string[];
}

export interface SolveFlags extends CommonFlags {
  readonly from?: string;
  readonly smiles?: string;
  readonly model?: string;
  readonly charge?: number;
  readonly excludeAtoms?: number[];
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

async function handeInput(file: string, flags: RunFlags): Promise<LoadedJob> {
  if (flags.set ?? flags.plugin)
    throw new InputError("--set and --plugin are for job files. Change the Lua instead.", { file });
  const { planHandeInput, runHandeInput } = await import("@manybody/hande-input");
  const files = diskFiles({ directory: dirname(file), outputDirectory: flags.out });
  const own = {
    file,
    onOutput: (text: string) => printOutput(flags.json ? process.stderr : process.stdout, text),
  };
  return {
    job: readBytes(files, basename(file)),
    files,
    runners: {
      run: (input, options) => runHandeInput(input, { ...options, ...own }),
      plan: (input, options) => planHandeInput(input, { ...options, ...own }),
    },
  };
}

export function run(path: string, flags: RunFlags, importModule: ImportModule): Promise<void> {
  if (/\.(lua|in)$/i.test(path)) return runAndReport(flags, () => handeInput(path, flags));
  return runAndReport(flags, async () => ({
    parameters: Object.fromEntries((flags.set ?? []).map(readAssignment)),
    models: await loadPlugins(flags.plugin ?? [], importModule),
    ...(await openJob(path, { outputDirectory: flags.out })),
  }));
}

async function modelOf(files: JobFiles, file: string | undefined, flags: SolveFlags): Promise<object> {
  const { smiles, from, model, charge, excludeAtoms, maxOccupation } = flags;
  if ((file === undefined) === (smiles === undefined))
    throw new InputError("Give either a file or --smiles.");
  const format = file === undefined ? undefined : (from ?? (await detectFormat(files, file)));
  const given = (keys: object): object =>
    Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
  if (format === undefined || !isModelFormat(format))
    return given({
      type: model ?? "ppp",
      smiles,
      molecule: file,
      moleculeFormat: format,
      charge,
      excludeAtoms,
      maxOccupation,
    });
  if ((model ?? charge ?? excludeAtoms) !== undefined)
    throw new InputError(
      "--model, --charge and --exclude-atoms are for molecules, and this file holds a Hamiltonian. Use --particles.",
      { file },
    );
  return given({ type: format, file, maxOccupation });
}

export function solve(file: string | undefined, flags: SolveFlags): Promise<void> {
  const { count, particles, twoSz, totalSpin, energyUnit } = flags;
  return runAndReport(flags, async () => {
    const files = diskFiles({ outputDirectory: flags.out });
    const model = await modelOf(files, file, flags);
    const job = {
      units: { energy: energyUnit },
      model,
      sector: { particles, twoSz, totalSpin },
      tasks: [{ type: "eigenstates", count }],
    };
    const isInteracting = !("file" in model) && flags.model !== "huckel";
    function describeError(error: InputError | LimitError): string {
      const isTooLarge = isInteracting && error.name === "LimitError" && error.place.key?.[0] === "tasks";
      return (
        inTermsOfFlags(error, file) + (isTooLarge ? " Or use --model huckel, or a job with the task ci." : "")
      );
    }
    return { job, files, describeError };
  });
}

const FLAGS: Record<string, string> = {
  particles: "--particles",
  twoSz: "--two-sz",
  totalSpin: "--total-spin",
  maxOccupation: "--max-occupation",
  count: "--count",
  type: "--from",
  moleculeFormat: "--from",
  smiles: "--smiles",
  charge: "--charge",
  excludeAtoms: "--exclude-atoms",
  energy: "--energy-unit",
};

/** `solve` has no job file, so its messages name flags in place of keys. */
function inTermsOfFlags({ reason, place, message }: InputError | LimitError, file?: string): string {
  if (place.file !== undefined) return message;
  const key = String(place.key?.at(-1));
  const text = reason.replace(/excludeAtoms: \[(\d+)\]/, "--exclude-atoms $1");
  const where = [file, FLAGS[key]].filter(Boolean).join(", ");
  return key === "file" || !where ? text : `${where}: ${text}`;
}
