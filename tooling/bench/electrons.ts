import { readFileSync } from "node:fs";
import { join } from "node:path";
import { formatBytes } from "@manybody/core";
import { electronicOperator } from "@manybody/fermions";
import { readIntegralsNpz } from "@manybody/format-npz";
import { parseJob } from "@manybody/jobs";
import {
  type Contender,
  contest,
  manybody,
  peer,
  printTable,
  RESIDUAL,
  runOurs,
  type Settings,
  writeJob,
} from "./contest";
import { COMMAND, here, median, python, runProcess } from "./processes";
import { timeProduct } from "./product";

const STARTS = 21;

export function exampleModel(name: string): object {
  return (parseJob(readFileSync(here(`../../examples/${name}.yaml`))).content as { model: object }).model;
}

/** A half-filled model's ground state, end to end, and then its product alone. */
export function electronGroundState(
  model: object,
  energy: number,
  settings: Settings,
  others: readonly Contender[] = [],
): void {
  const npz = join(settings.folder, "model.npz");
  runOurs(settings, { model, tasks: [{ type: "export", path: npz }] });
  const integrals = readIntegralsNpz(readFileSync(npz));
  const job = writeJob(settings, "job", { model, tasks: [{ type: "eigenstates", tolerance: RESIDUAL }] });
  const peers = ["quspin", "pyscf", "ffsim"].flatMap((name) =>
    peer(
      name,
      () => [
        python(),
        here("peers/electrons.py"),
        name,
        npz,
        ...[integrals.electrons, RESIDUAL, energy].map(String),
      ],
      settings,
    ),
  );
  const peak = contest([manybody(job, settings), ...peers, ...others], energy, settings);
  const hamiltonian = electronicOperator(integrals);
  const vector = 8 * hamiltonian.shape[0];
  console.log(
    `Our peak memory is ${((peak - 150e6) / vector).toFixed(1)} vectors of ${formatBytes(vector)}, plus 150 MB.\n`,
  );
  timeProduct(hamiltonian, settings);
}

export function startUp({ threads }: Settings): void {
  const commands: Record<string, string[]> = {
    "node -e 0": [process.execPath, "-e", "0"],
    "manybody run examples/benzene.yaml": [
      process.execPath,
      COMMAND,
      "run",
      here("../../examples/benzene.yaml"),
    ],
  };
  const rounds = Array.from({ length: STARTS }, () =>
    Object.values(commands).map((command) => runProcess(command, threads).seconds),
  );
  const times = Object.keys(commands).map((_, index) => 1000 * median(rounds.map((round) => round[index])));
  printTable(
    ["Command", "Median time", "Ratio"],
    Object.keys(commands).map((name, index) => [
      `\`${name}\``,
      `${times[index].toFixed(0)} ms`,
      (times[index] / times[0]).toFixed(1),
    ]),
  );
}
