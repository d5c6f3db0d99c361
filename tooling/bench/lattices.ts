import { contest, manybody, peer, RESIDUAL, type Settings, writeJob } from "./contest";
import { here, python } from "./processes";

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
    contest([manybody(job, settings), ...peer("quspin", command, settings)], energy, settings);
  };
}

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
  // A test of size, run once and without a peer: a stored matrix would not fit.
  "hubbard-torus": (settings) => {
    const job = writeJob(settings, "job", {
      model: {
        type: "hubbard",
        t: 1,
        U: 4,
        lattice: { shape: "square", size: [4, 4], boundary: "periodic" },
      },
      tasks: [{ type: "eigenstates", tolerance: RESIDUAL }],
    });
    contest([manybody(job, settings)], -13.62185482, { ...settings, repeats: 1 });
  },
};
