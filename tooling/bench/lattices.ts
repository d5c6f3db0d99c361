import { formatBytes } from "@manybody/core";
import {
  contest,
  manybody,
  peer,
  printTable,
  REPORT_PEAK,
  RESIDUAL,
  requireAgreement,
  type Settings,
  writeJob,
  xdiag,
} from "./contest";
import { COMMAND, here, python, runOnTwoRanks } from "./processes";

function ringGroundState(
  name: string,
  sites: number,
  { model, sector }: { model: object; sector: object },
  energy: number,
): (settings: Settings) => void {
  return (settings) => {
    const job = writeJob(settings, "job", {
      model: { ...model, lattice: { shape: "chain", size: [sites], boundary: "periodic" } },
      sector,
      tasks: [{ type: "eigenstates", tolerance: RESIDUAL }],
    });
    const command = (): string[] => [
      python(),
      here("peers/lattices.py"),
      name,
      ...[sites, RESIDUAL, energy].map(String),
    ];
    contest(
      [manybody(job, settings), ...peer("quspin", command, settings), ...xdiag([name, sites], settings)],
      energy,
      settings,
    );
  };
}

const TORUS = {
  model: { type: "hubbard", t: 1, U: 4, lattice: { shape: "square", size: [4, 4], boundary: "periodic" } },
  tasks: [{ type: "eigenstates", tolerance: RESIDUAL }],
};
const TORUS_ENERGY = -13.6218548212;

const heisenberg = { type: "heisenberg", J: 1 };

export const LATTICE_WORKLOADS: Record<string, (settings: Settings) => void> = {
  heisenberg: ringGroundState("heisenberg", 26, { model: heisenberg, sector: { twoSz: 0 } }, -11.5536388514),
  "heisenberg-momentum": ringGroundState(
    "heisenberg-momentum",
    28,
    { model: heisenberg, sector: { twoSz: 0, momentum: 0 } },
    -12.4376475412,
  ),
  "bose-hubbard": ringGroundState(
    "bose-hubbard",
    12,
    { model: { type: "bose-hubbard", t: 1, U: 4 }, sector: { particles: 12 } },
    -11.0544318752,
  ),
  // Tests of size, run once and without a peer: a stored matrix would not fit.
  "hubbard-torus": (settings) =>
    void contest(
      [manybody(writeJob(settings, "job", TORUS), settings)],
      TORUS_ENERGY,
      { ...settings, repeats: 1 },
      1e-10,
    ),
  "torus-ranks": (settings) => {
    const { stdout, stderr, seconds } = runOnTwoRanks([
      process.execPath,
      "--import",
      REPORT_PEAK,
      COMMAND,
      "run",
      writeJob(settings, "job", TORUS),
      "--json",
    ]);
    const [energy] = JSON.parse(stdout).results[0].energies;
    const peaks = stderr.split("\n").filter((line) => /^\d+$/.test(line));
    printTable(
      ["Time", "Peak memory of each rank", "Energy"],
      [
        [
          `${seconds.toFixed(0)} s`,
          peaks.map((peak) => formatBytes(Number(peak))).join(", "),
          energy.toFixed(12),
        ],
      ],
    );
    requireAgreement("Two ranks", energy, TORUS_ENERGY, 1e-10);
  },
};
