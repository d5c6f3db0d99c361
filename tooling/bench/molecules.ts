import { closeSync, openSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { formatBytes, integralsBuilder, seededRandom } from "@manybody/core";
import { writeFcidumpTo } from "@manybody/format-fcidump";
import { type Contender, contest, manybody, peer, RESIDUAL, type Settings, writeJob } from "./contest";
import { here, python, runProcess } from "./processes";

// Two heat baths round their coefficients differently, and so differ in a few determinants at the threshold.
const SELECTION_AGREEMENT = 1e-5;

const script = (workload: string, path: string) => (): string[] => [
  python(),
  here("peers/molecules.py"),
  workload,
  path,
];

/** A half-filled file in which no integral vanishes. */
function denseFile(orbitals: number, { folder }: Settings): string {
  const random = seededRandom(1);
  const builder = integralsBuilder({ orbitals, symmetry: 8 });
  const pairs = Array.from({ length: orbitals }, (_, p) =>
    Array.from({ length: p + 1 }, (_entry, r) => [p, r]),
  ).flat();
  pairs.forEach(([p, r], at) => {
    const value = random() - 0.5;
    builder.setOneBody(p, r, value);
    builder.setOneBody(r, p, value);
    for (const [q, s] of pairs.slice(0, at + 1)) builder.setTwoBody(p, q, r, s, 0.1 * (random() - 0.5));
  });
  const path = join(folder, "dense.fcidump");
  const file = openSync(path, "w");
  writeFcidumpTo((text) => writeSync(file, text), builder.build({ electrons: orbitals }));
  closeSync(file);
  console.log(
    `${orbitals} orbitals: a file of ${formatBytes(statSync(path).size)}, with ${formatBytes(4 * pairs.length * (pairs.length + 1))} of integrals.\n`,
  );
  return path;
}

function step(name: string, path: string, { threads }: Settings, blas = ""): Contender {
  return {
    name: "manybody",
    run: () =>
      JSON.parse(
        runProcess([process.execPath, "--import", "tsx", here("step.ts"), name, path], threads, {
          MANYBODY_BLAS: blas,
        }).stdout,
      ),
  };
}

function molecule(
  name: string,
  workload: string,
  task: object,
  settings: Settings,
  agreement?: number,
): void {
  const file = join(settings.folder, `${name}.fcidump`);
  runProcess(script(`make-${name}`, file)(), settings.threads);
  const job = writeJob(settings, "job", {
    model: { type: "fcidump", file },
    tasks: [{ ...task, tolerance: RESIDUAL }],
  });
  contest(
    [manybody(job, settings), ...peer("pyci", script(workload, file), settings)],
    undefined,
    settings,
    agreement,
  );
}

function product(name: string, rival: string, settings: Settings): void {
  const path = denseFile(14, settings);
  const ours = ["off", ""].map((blas) => step(name, path, settings, blas));
  contest([...ours, ...peer("pyscf", script(rival, path), settings)], undefined, settings);
}

export const MOLECULE_WORKLOADS: Record<string, (settings: Settings) => void> = {
  "fci-product": (settings) => product("product", "direct_spin1", settings),
  "singlet-product": (settings) => product("singlet", "direct_spin0", settings),
  h10: (settings) => molecule("h10", "full", { type: "eigenstates" }, settings),
  water: (settings) =>
    molecule("water", "heat-bath", { type: "ci", heatBath: 5e-4, pt2: 1e-6 }, settings, SELECTION_AGREEMENT),
  fcidump: (settings) => {
    const path = denseFile(70, settings);
    contest(
      [step("read", path, settings), ...peer("pyscf", script("read", path), settings)],
      undefined,
      settings,
    );
  },
  "fcidump-large": (settings) =>
    contest([step("read", denseFile(116, settings), settings)], undefined, { ...settings, repeats: 1 }),
};
