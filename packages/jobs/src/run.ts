import {
  isManybodyError,
  locateError,
  memoryLimit,
  type Progress,
  type ProgressOptions,
  toAtomicUnits,
} from "@manybody/core";
import { type JobFiles, noFiles } from "./files";
import { saveResult } from "./formats/save-result";
import { checkResultPath, isChartPath } from "./formats/saving";
import { JobFile, type KeyPath } from "./job-file";
import type { Model } from "./models/model-type";
import { piSystemReport } from "./pi-system-report";
import { type PreparedJob, type PreparedRun, prepareJob } from "./prepare";
import { IN_MODEL, IN_SECTOR } from "./problem";
import type { Extensions } from "./registry";
import type { JobOutcome, JobPlan, JobResult, PlannedTask, Run, TaskResult } from "./results";
import { FORMAT_VERSION, type JobUnits } from "./schema/envelope";
import { type ParameterDefinitions, withParser } from "./schema/expressions";
import type { Facilities, TaskContext, TaskType } from "./tasks/task-type";

export interface JobOptions<Outcome = JobResult> extends ProgressOptions, Extensions, Facilities {
  /** Values or expressions that replace the job's parameters. */
  readonly parameters?: ParameterDefinitions;
  readonly files?: JobFiles;
  /** Files for the result, beside that of the job's own key `save`. Each is renewed as tasks finish. */
  readonly save?: readonly string[];
  /** Called once for each distinct warning. */
  readonly onWarning?: (message: string) => void;
  /** Called for each file of curves that is written. */
  readonly onChartSaved?: (path: string) => void;
  /** Called after each task with everything finished so far, which a later failure leaves valid. */
  readonly onUpdate?: (outcome: Outcome) => void | Promise<void>;
}

// A sweep of many quick runs would otherwise spend its time saving them again and again.
const SAVE_EVERY_MILLISECONDS = 1000;

type Step<Entry> = (task: TaskType, options: Record<string, unknown>, context: TaskContext) => Promise<Entry>;

/** Puts an error from a model or task under its key, unless it is placed from the top already. */
async function under<Result>(key: KeyPath, step: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    throw isManybodyError(error) && [...IN_SECTOR, ...IN_MODEL].some((top) => error.place.key?.[0] === top)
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

function buildModel(
  { modelType, units }: PreparedJob,
  { model, sector, parameters }: PreparedRun,
  files: JobFiles,
  warn: (message: string) => void,
): Promise<Model> {
  const energyUnit = toAtomicUnits(1, units.energy);
  return under(IN_MODEL, () =>
    modelType.build(model, { units, energyUnit, sector, parameters, files, warn }),
  );
}

async function carryOut<Entry>(
  job: PreparedJob,
  options: JobOptions<JobOutcome<Entry>>,
  step: Step<Entry>,
): Promise<JobOutcome<Entry>> {
  const { files = noFiles, signal, communicator, trapInterrupts, onLiveCharts } = options;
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
    const { parameters } = run;
    const first = await buildModel(job, run, files, warn);
    let [model, sector] = [first, run.sector];
    const adopt: TaskContext["adopt"] = (...next) => {
      [model, sector] = next;
    };
    ("integrals" in model ? model.integrals : model).notes?.forEach(warn);
    const results: Entry[] = [];
    for (const [index, task] of job.taskTypes.entries()) {
      signal?.throwIfAborted();
      const onProgress = progressOf(job, run, index, options.onProgress);
      const context = {
        model,
        sector,
        swept: run.swept,
        units,
        files,
        warn,
        adopt,
        onProgress,
        signal,
        communicator,
        trapInterrupts,
        onLiveCharts,
      };
      if ("noise" in model && model.noise?.length && !task.usesNoise)
        warn(
          `The file's noise terms are not part of the Hamiltonian, so the task ${task.type} leaves them out.`,
        );
      results.push(await under(["tasks", index], () => step(task, run.tasks[index], context)));
      if (index === 0)
        runs.push({
          parameters,
          ...(first.piSystem && { piSystem: piSystemReport(first.piSystem, units) }),
          results,
        });
      await options.onUpdate?.(outcome());
    }
  }
  return outcome();
}

async function execute<Outcome>(
  job: unknown,
  options: Omit<JobOptions, "onUpdate">,
  body: (prepared: PreparedJob) => Promise<Outcome>,
): Promise<Outcome> {
  const source = job instanceof JobFile ? job : new JobFile(job);
  try {
    return await body(await withParser(() => prepareJob(source.content, options.parameters ?? {}, options)));
  } catch (error) {
    throw source.locate(error);
  }
}

const runTask: Step<TaskResult> = async (task, keys, context) =>
  ({ type: task.type, converged: true, ...(await task.run(keys, context)) }) as TaskResult;

const planTask: Step<PlannedTask> = async (task, keys, context) => {
  const plan = await task.plan(keys, context);
  return { type: task.type, ...plan, fits: plan.memoryBytes <= memoryLimit() };
};

/** Runs a job, given as plain data or as the result of `parseJob`. */
export async function runJob(job: unknown, options: JobOptions = {}): Promise<JobResult> {
  for (const path of options.save ?? []) checkResultPath(path);
  return execute(job, options, (prepared) => {
    const paths = [prepared.save ?? [], options.save ?? []].flat();
    const files = options.files ?? noFiles;
    let latest: JobResult | undefined;
    let unsaved: JobResult | undefined;
    let savedAt = Number.NEGATIVE_INFINITY;
    const save = async (): Promise<void> => {
      const result = unsaved;
      unsaved = undefined;
      if (!result) return;
      for (const path of paths) if (!isChartPath(path)) await saveResult(result, path, files);
      savedAt = performance.now();
    };
    const onUpdate = async (soFar: JobResult): Promise<void> => {
      latest = unsaved = soFar;
      await options.onUpdate?.(soFar);
      if (!prepared.isSweep || performance.now() - savedAt > SAVE_EVERY_MILLISECONDS) await save();
    };
    return carryOut(prepared, { ...options, onUpdate }, runTask).finally(async () => {
      // Drawing takes too long to repeat after each task.
      for (const path of latest ? paths.filter(isChartPath) : [])
        await saveResult(latest as JobResult, path, files, options);
      await save();
    });
  });
}

/** A dry run: validates the job and builds its model, and reports each task's dimension, memory and method. */
export async function planJob(job: unknown, options: Omit<JobOptions, "onUpdate"> = {}): Promise<JobPlan> {
  return {
    ...(await execute(job, options, (prepared) =>
      carryOut(prepared, { ...options, onUpdate: undefined }, planTask),
    )),
    dryRun: true,
  };
}

/** The model of a job's first run, with the job's units. It needs no tasks. */
export async function firstModel(
  job: unknown,
  options: LoadOptions,
): Promise<{ model: Model; units: JobUnits }> {
  const content = job instanceof JobFile ? job.content : job;
  const lacksTasks =
    typeof content === "object" && content !== null && !("tasks" in content) && "model" in content;
  return execute(
    lacksTasks ? { ...content, tasks: [{ type: "eigenstates" }] } : job,
    options,
    async (prepared) => ({
      model: await buildModel(
        prepared,
        prepared.runs[0],
        options.files ?? noFiles,
        options.onWarning ?? (() => undefined),
      ),
      units: prepared.units,
    }),
  );
}

export type LoadOptions = Pick<JobOptions, "files" | "models" | "parameters" | "onWarning">;

/** Builds a job's model, in hartree, for use with the libraries. In a sweep it is that of the first run. */
export async function loadModel(job: unknown, options: LoadOptions = {}): Promise<Model> {
  return (await firstModel(job, options)).model;
}
