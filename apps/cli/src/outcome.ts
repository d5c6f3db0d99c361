// Runs a job for a command, prints what came of it, and sets the exit status.

import { resolve } from "node:path";
import { InputError, isManybodyError, type LimitError } from "@manybody/core";
import {
  describeJob,
  isConverged,
  type JobFiles,
  type JobOptions,
  type JobPlan,
  type JobResult,
  planJob,
  runJob,
} from "@manybody/jobs";
import { setThreadCount } from "@manybody/linalg";
import { clearProgress, printable, printMessage, showProgress } from "./terminal";

export const EXIT_BUG = 1;
export const EXIT_BAD_INPUT = 2;
export const EXIT_OVER_LIMIT = 3;

export interface CommonFlags {
  readonly json?: boolean;
  readonly dryRun?: boolean;
  readonly threads?: number;
  readonly out?: string;
  readonly save?: string[];
  readonly plot?: string | true;
}

export interface LoadedJob extends Pick<JobOptions, "parameters" | "models"> {
  readonly job: unknown;
  readonly files: JobFiles;
  readonly describeError?: (error: InputError | LimitError) => string;
}

export interface Failure {
  readonly status: number;
  readonly message: string;
}

const RESULT_FILE = "result.json";

function plotFile(given: string | true): string {
  if (given === true || /\.svg$/i.test(given)) return given === true ? "plot.svg" : given;
  throw new InputError(`--plot ${given}: a plot's name ends in .svg. Without a name, put --plot last.`);
}

export function toFailure(error: unknown, describe?: LoadedJob["describeError"]): Failure {
  if (isManybodyError(error))
    return {
      status: error.name === "LimitError" ? EXIT_OVER_LIMIT : EXIT_BAD_INPUT,
      message: describe?.(error) ?? error.message,
    };
  if (error instanceof RangeError && /allocat/i.test(error.message)) {
    return {
      status: EXIT_OVER_LIMIT,
      message: "The machine ran out of memory. Close other programs, or choose a smaller space.",
    };
  }
  return {
    status: EXIT_BUG,
    message: `This is a bug in manybody. Please report it with the job.\n${error instanceof Error ? error.stack : error}`,
  };
}

/** What has finished is printed even when a later task has failed. */
export function report(flags: CommonFlags, outcome: JobResult | JobPlan | undefined, error?: Failure): void {
  clearProgress();
  if (flags.json)
    process.stdout.write(`${JSON.stringify({ ...(outcome ?? { formatVersion: 1, results: [] }), error })}\n`);
  else if (outcome) process.stdout.write(`${printable(describeJob(outcome))}\n`);
  if (!error) return;
  printMessage("error", error.message);
  process.exitCode = error.status;
}

export async function runAndReport(flags: CommonFlags, load: () => Promise<LoadedJob>): Promise<void> {
  let finished: JobResult | undefined;
  let describeError: LoadedJob["describeError"];
  try {
    if (flags.threads !== undefined) setThreadCount(flags.threads);
    const { job, ...loaded } = await load();
    describeError = loaded.describeError;
    const options = {
      ...loaded,
      onProgress: showProgress,
      onWarning: (message: string) => printMessage("warning", message),
    };
    if (flags.dryRun) {
      report(flags, await planJob(job, options));
      return;
    }
    const typed = [...(flags.save ?? []), ...(flags.plot ? [plotFile(flags.plot)] : [])];
    // Unlike a path in the job, one typed in the shell counts from the working directory.
    const save = flags.out === undefined ? typed.map((path) => resolve(path)) : [RESULT_FILE, ...typed];
    const onChartSaved = (path: string): void => printMessage("saved", path);
    const onUpdate = (soFar: JobResult): void => {
      finished = soFar;
    };
    const result = await runJob(job, { ...options, save, onUpdate, onChartSaved });
    const unconverged = {
      status: EXIT_OVER_LIMIT,
      message: "A task did not converge. Raise its tolerance, or its maxProducts or maxIterations.",
    };
    report(flags, result, isConverged(result) ? undefined : unconverged);
  } catch (error) {
    report(flags, finished, toFailure(error, describeError));
  }
}
