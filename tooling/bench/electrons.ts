import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatBytes } from "@manybody/core";
import { electronicOperator } from "@manybody/fermions";
import { readIntegralsNpz } from "@manybody/format-npz";
import { parseJob } from "@manybody/jobs";
import { contest, manybody, peer, printTable, requireAgreement, type Settings } from "./contest";
import { COMMAND, here, median, python, runProcess } from "./processes";
import { timeProduct } from "./product";

/** Every contender converges |H v − E v| this far, which fixes the energy to about 1e-10. */
export const RESIDUAL = 1e-6;
const STARTS = 21;

export function exampleModel(name: string): object {
  return (parseJob(readFileSync(here(`../../examples/${name}.yaml`))).content as { model: object }).model;
}

export function writeJob({ folder }: Settings, name: string, job: object): string {
  const path = join(folder, `${name}.json`);
  writeFileSync(path, JSON.stringify(job));
  return path;
}

function runOurs(settings: Settings, job: object): { results: { energies: number[] }[] } {
  return JSON.parse(
    runProcess(
      [process.execPath, COMMAND, "run", writeJob(settings, "step", job), "--json"],
      settings.threads,
    ).stdout,
  );
}

/** A half-filled model's ground state, end to end, and then its product alone. */
export function electronGroundState(model: object, energy: number, settings: Settings): void {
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
  const peak = contest([manybody(job, settings), ...peers], energy, settings);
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

/** Not a timing: other programs must read our files as we meant them. */
export function exportsAgree(settings: Settings): void {
  const paths = ["pyrrole.fcidump", "pyrrole.npz"].map((name) => join(settings.folder, name));
  const tasks = [{ type: "eigenstates" }, ...paths.map((path) => ({ type: "export", path }))];
  const [ours] = runOurs(settings, { model: exampleModel("pyrrole"), tasks }).results[0].energies;
  const theirs: Record<string, number> = JSON.parse(
    runProcess([python(), here("peers/read_exports.py"), ...paths], settings.threads).stdout,
  );
  for (const [name, energy] of Object.entries(theirs)) requireAgreement(name, energy, ours);
  printTable(
    ["Pyrrole, PPP", "Energy"],
    Object.entries({ manybody: ours, ...theirs }).map(([name, energy]) => [name, energy.toFixed(10)]),
  );
}
