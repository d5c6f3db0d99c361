import {
  formatBytes,
  fromAtomicUnits,
  LimitError,
  memoryLimit,
  toAtomicUnits,
  withinKey,
} from "@manybody/core";
import { electronicSector, electronicSpace, electronicTerms } from "@manybody/fermions";
import { type EigenMethod, type EigenProblem, lowestEigenpairs, planEigensolver } from "@manybody/linalg";
import { type OperatorPlan, planOperator, withTotalSpin } from "@manybody/operators";
import type { JobSector, JobUnits } from "../schema/envelope";
import { counted, fixed, table } from "../table";
import { defineTask, IN_SECTOR, type TaskContext, type TaskType } from "./task-type";

export interface EigenstatesResult {
  readonly converged: boolean;
  /** With the defaults filled in. */
  readonly sector: JobSector;
  readonly dimension: number;
  readonly method: EigenMethod;
  readonly energies: number[];
  readonly residuals: number[];
  readonly tolerance: number;
  readonly spinSquared?: number[];
  readonly totalSpins?: number[];
}

interface Plan {
  readonly method: EigenMethod;
  readonly memoryBytes: number;
  readonly dimension: number;
  readonly count: number;
  /** Missing if the vectors alone do not fit. */
  readonly hamiltonian?: OperatorPlan;
}

// Node itself, with its workers.
const BASE_BYTES = 100e6;

function makePlan(
  options: Pick<EigenProblem, "count" | "method">,
  { model: { integrals }, sector, warn }: TaskContext,
): Plan {
  const domain = withinKey(IN_SECTOR, () => electronicSpace(integrals, sector));
  const { dimension } = domain;
  const count = Math.min(options.count ?? 1, dimension);
  if (count < (options.count ?? 1))
    warn(`The sector has only ${counted(dimension, "state")}, so all are listed.`);
  const vectors = planEigensolver({
    ...options,
    dimension,
    count,
    dtype: integrals.complex ? "complex" : "real",
  });
  const plan = { method: vectors.method, memoryBytes: BASE_BYTES + vectors.bytes, dimension, count };
  if (plan.memoryBytes > memoryLimit()) return plan;
  const hamiltonian = withinKey(IN_SECTOR, () =>
    planOperator(electronicTerms(integrals), { domain, hermitian: true }),
  );
  return { ...plan, memoryBytes: plan.memoryBytes + hamiltonian.bytes, hamiltonian };
}

function tooLarge({ memoryBytes, dimension, count }: Plan): LimitError {
  const limit = memoryLimit();
  const fitting = Math.max(0, Math.floor(((limit - BASE_BYTES) / (memoryBytes - BASE_BYTES)) * dimension));
  const hint = Number.isFinite(fitting)
    ? `About ${counted(Number(fitting.toPrecision(2)), "state")} would fit. `
    : "";
  return new LimitError(
    `The sector has ${counted(dimension, "state")}, which takes ${formatBytes(memoryBytes)} of memory, and ${formatBytes(limit)} ` +
      `is available. ${hint}Use fewer sites or particles, or a higher twoSz${count > 1 ? ", or a lower count" : ""}.`,
  );
}

function describe(result: EigenstatesResult, units: JobUnits): string {
  const { energies, residuals, totalSpins, spinSquared, sector } = result;
  const columns: [string, string[]][] = [
    ["state", energies.map((_, state) => String(state))],
    [`energy (${units.energy})`, energies.map((energy) => fixed(energy, 10))],
    ["excitation", energies.map((energy) => fixed(energy - energies[0], 8))],
  ];
  if (totalSpins)
    columns.push(["S", totalSpins.map((spin) => (Number.isInteger(spin) ? `${spin}` : `${2 * spin}/2`))]);
  else if (spinSquared) columns.push(["<S²>", spinSquared.map((squared) => fixed(squared, 6))]);
  columns.push(["residual", residuals.map((residual) => residual.toExponential(1))]);
  const numbers = Object.entries(sector).flatMap(([name, value]) =>
    value === undefined ? [] : `${name} ${value}`,
  );
  const heading = [
    ...numbers,
    counted(result.dimension, "state"),
    result.converged ? "converged" : "NOT CONVERGED",
  ].join(", ");
  const rows = energies.map((_, state) => columns.map(([, cells]) => cells[state]));
  return `${heading}\n${table(
    columns.map(([name]) => name),
    rows,
  )}`;
}

export const eigenstatesTask: TaskType = defineTask({
  type: "eigenstates",
  description: "The lowest levels, exactly, with their total spin.",
  keys: ({ positive, positiveInteger, choice }) => ({
    count: positiveInteger.optional().describe("How many states. Default 1."),
    tolerance: positive.optional().describe("The bound on each residual, in the job's unit of energy."),
    method: choice(["dense", "lanczos", "low-memory"])
      .optional()
      .describe("By default chosen from the size and the memory."),
    maxProducts: positiveInteger.optional().describe("Gives up after applying the Hamiltonian this often."),
  }),
  plan(options, context) {
    const { method, memoryBytes, dimension } = makePlan(options, context);
    return { method, memoryBytes, dimension };
  },
  run(options, context): EigenstatesResult {
    const { units, onProgress, signal } = context;
    const plan = makePlan(options, context);
    if (!plan.hamiltonian || plan.memoryBytes > memoryLimit()) throw tooLarge(plan);
    const hamiltonian = plan.hamiltonian.build();
    const pairs = lowestEigenpairs(hamiltonian, {
      count: plan.count,
      method: plan.method,
      tolerance: options.tolerance && toAtomicUnits(options.tolerance, units.energy),
      maxProducts: options.maxProducts,
      onProgress,
      signal,
    });
    const states = withTotalSpin(hamiltonian, pairs, { onProgress, signal });
    const inUnits = (energy: number): number => fromAtomicUnits(energy, units.energy);
    return {
      converged: states.converged,
      sector: electronicSector(context.model.integrals, context.sector) as JobSector,
      dimension: plan.dimension,
      method: states.method,
      energies: states.values.map(inUnits),
      residuals: states.residuals.map(inUnits),
      tolerance: inUnits(states.tolerance),
      spinSquared: states.spinSquared,
      totalSpins: states.totalSpins,
    };
  },
  describe,
});
