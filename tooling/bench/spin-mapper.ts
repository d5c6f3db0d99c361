// The spin mapper has no open peer. Its cost is measured, and its results are checked on PySCF's integrals.

import { join } from "node:path";
import { formatBytes } from "@manybody/core";
import { printTable, runOurs, type Settings } from "./contest";
import { here, python, runProcess } from "./processes";

interface Step {
  readonly seconds: number;
  readonly peakBytes: number;
  readonly terms: number;
  readonly bytes: number;
  readonly refusal?: string;
}

const step = (...words: (string | number)[]): Step =>
  JSON.parse(
    runProcess([process.execPath, "--import", "tsx", here("spin-step.ts"), ...words.map(String)], 1).stdout,
  );

function sweeps(): void {
  const [small, large] = [20, 40].map((orbitals) => step("sweep", orbitals).seconds);
  printTable(
    ["A sweep of 20 orbitals", "Of 40", "Exponent"],
    [[`${small.toFixed(3)} s`, `${large.toFixed(3)} s`, Math.log2(large / small).toFixed(1)]],
  );
}

function baths(): void {
  const refused = step("interacting", 52);
  const cutoff = /The cutoff (\S+) hartree would fit/.exec(refused.refusal ?? "")?.[1];
  if (!cutoff) throw new Error("The interacting bath was not refused with a cutoff.");
  console.log(`After ${refused.seconds.toFixed(1)} s: ${refused.refusal}\n`);
  printTable(
    ["A bath of 50", "Time", "Terms", "Estimate", "Peak memory"],
    [
      ["free", 52],
      ["interacting", 52, cutoff],
    ].map((words) => {
      const { seconds, terms, bytes, peakBytes } = step(...words);
      return [words[0], `${seconds.toFixed(1)} s`, terms, formatBytes(bytes), formatBytes(peakBytes)];
    }),
  );
}

function molecules(settings: Settings): void {
  function firstResult(name: string, task: object, sector: object = {}): Record<string, number[]> {
    const file = join(settings.folder, "spins.fcidump");
    runProcess([python(), here("peers/molecules.py"), `make-${name}`, file], 1);
    return runOurs(settings, { model: { type: "fcidump", file }, sector, tasks: [task] }).results[0];
  }
  const found = ["oxygen", "turned-oxygen"].map((name) =>
    firstResult(name, { type: "find-spins" }, { twoSz: 2 }),
  );
  printTable(
    ["Triplet O2", "Spins", "Lowest parities"],
    found.map(({ spinOrbitals, parities }, at) => [
      at ? "random basis" : "Hartree-Fock",
      spinOrbitals.length,
      parities
        .slice(0, 3)
        .map((parity) => parity.toFixed(4))
        .join(", "),
    ]),
  );
  if (found.some(({ spinOrbitals }) => spinOrbitals.length !== 2)) throw new Error("O2 must have two spins.");
  printTable(
    ["H6, spacing in Å", "Gap of the spins", "Of full CI", "Ratio"],
    ["2.5", "3.0", "3.5"].map((spacing) => {
      const { energies, exactEnergies } = firstResult(`h6-${spacing}`, {
        type: "spin-map",
        count: 2,
        tolerance: 0.3,
      });
      const [ours, exact] = [energies, exactEnergies].map(([lowest, next]) => next - lowest);
      return [spacing, ours.toExponential(4), exact.toExponential(4), (ours / exact).toFixed(4)];
    }),
  );
}

export const SPIN_MAPPER_WORKLOADS: Record<string, (settings: Settings) => void> = {
  "spin-sweep": sweeps,
  "spin-bath": baths,
  "spin-molecules": molecules,
};
