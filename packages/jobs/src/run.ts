import {
  isManybodyError,
  locateError,
  memoryLimit,
  type Progress,
  type ProgressOptions,
} from "@manybody/core";
import { type JobFiles, noFiles } from "./files";
import { JobFile, type KeyPath } from "./job-file";
import { type PreparedJob, type PreparedRun, prepareJob } from "./prepare";
import type { Extensions } from "./registry";
import type { JobOutcome, JobPlan, JobResult, PlannedTask, Run, TaskResult } from "./results";
import { FORMAT_VERSION } from "./schema/envelope";
import { type ParameterDefinitions, withParser } from "./schema/expressions";
import { IN_SECTOR, type TaskContext, type TaskType } from "./tasks/task-type";

export interface JobOptions<Outcome = JobResult> extends ProgressOptions, Extensions {
  /** Values or expressions that replace the job's parameters. */
  readonly parameters?: ParameterDefinitions;
  readonly files?: JobFiles;
  /** Called once for each distinct warning. */
  readonly onWarning?: (message: string) => void;
  /** Called after each task with everything finished so far, which a later failure leaves valid. */
  readonly onUpdate?: (outcome: Outcome) => void | Promise<void>;
}

type Step<Entry> = (task: TaskType, options: Record<string, unknown>, context: TaskContext) => Promise<Entry>;

/** Puts an error from a model or task under its key, unless it is the sector's. */
async function under<Result>(key: KeyPath, step: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    throw isManybodyError(error) && error.place.key?.[0] === IN_SECTOR[0]
      ? error
      : locateError(error, { key });
  }
}

function progressOf(
  { runs, taskTypes }: PreparedJob,
  run: PreparedRun,
  task: number,
  report?: (progress: Progress) => void,
): typeof report {
  const parts = [
    ...(runs.length > 1 ? [`run ${runs.indexOf(run) + 1}/${runs.length}`] : []),
    ...(taskTypes.length > 1 ? [`task ${task + 1}/${taskTypes.length}`] : []),
  ];
  return report && (({ stage, fraction }) => report({ stage: [...parts, stage].join(", "), fraction }));
}

async function carryOut<Entry>(
  job: PreparedJob,
  options: JobOptions<JobOutcome<Entry>>,
  step: Step<Entry>,
): Promise<JobOutcome<Entry>> {
  const { files = noFiles, signal } = options;
  const { title, units } = job;
  const runs: Run<Entry>[] = [];
  const warnings: string[] = [];
  const warn = (message: string): void => {
    if (warnings.includes(message)) return;
    warnings.push(message);
    options.onWarning?.(message);
  };
  const outcome = (): JobOutcome<Entry> => ({
    formatVersion: FORMAT_VERSION,
    title,
    units,
    ...(job.isSweep ? { swept: Object.keys(job.runs[0].swept), runs } : runs[0]),
    warnings,
  });

  job.warnings.forEach(warn);
  for (const run of job.runs) {
    const model = await under(["model"], () => job.modelType.build(run.model, { units, files }));
    model.integrals.notes?.forEach(warn);
    const results: Entry[] = [];
    for (const [index, task] of job.taskTypes.entries()) {
      signal?.throwIfAborted();
      const onProgress = progressOf(job, run, index, options.onProgress);
      const context = { model, sector: run.sector, swept: run.swept, units, files, warn, onProgress, signal };
      results.push(await under(["tasks", index], () => step(task, run.tasks[index], context)));
      if (index === 0) runs.push({ parameters: run.parameters, results });
      await options.onUpdate?.(outcome());
    }
  }
  return outcome();
}

async function execute<Entry>(
  job: unknown,
  options: JobOptions<JobOutcome<Entry>>,
  step: Step<Entry>,
): Promise<JobOutcome<Entry>> {
  const source = job instanceof JobFile ? job : new JobFile(job);
  try {
    return await carryOut(
      await withParser(() => prepareJob(source.content, options.parameters ?? {}, options)),
      options,
      step,
    );
  } catch (error) {
    throw isManybodyError(error)
      ? locateError(error, { file: source.file, line: source.lineOf(error.place.key ?? []) })
      : error;
  }
}

/** Runs a job, given as plain data or as the result of `parseJob`. */
export function runJob(job: unknown, options: JobOptions = {}): Promise<JobResult> {
  return execute(
    job,
    options,
    async (task, keys, context) =>
      ({ type: task.type, converged: true, ...(await task.run(keys, context)) }) as TaskResult,
  );
}

/** A dry run: validates the job and builds its model, and reports each task's dimension, memory and method. */
export async function planJob(job: unknown, options: Omit<JobOptions, "onUpdate"> = {}): Promise<JobPlan> {
  const outcome = await execute<PlannedTask>(
    job,
    { ...options, onUpdate: undefined },
    async (task, keys, context) => {
      const plan = task.plan(keys, context);
      return { type: task.type, ...plan, fits: plan.memoryBytes <= memoryLimit() };
    },
  );
  return { ...outcome, dryRun: true };
}
