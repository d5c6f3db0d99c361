// A Néel state on an open Heisenberg chain, followed to t = 10 with 11 outputs. In place of an energy stands the last ⟨Sᶻ⟩ of site 0.

import { contest, manybody, peer, type Settings, writeJob } from "./contest";
import { here, python } from "./processes";

const AGREEMENT = 1e-7;

function quench(sites: number, isOpen: boolean, rivals: readonly string[], settings: Settings): void {
  const all = Array.from({ length: sites }, (_, site) => site);
  const job = writeJob(settings, "job", {
    model: { type: "heisenberg", lattice: { shape: "chain", size: [sites], boundary: "open" }, J: 1 },
    tasks: [
      {
        type: "evolve",
        initial: { product: all.map((site) => (site % 2 === 0 ? "up" : "down")) },
        times: { from: 0, to: 10, count: 11 },
        observables: { z: "Sz(0)" },
        tolerance: 1e-8,
        jumps: isOpen ? all.map((site) => ({ operator: `Sm(${site})`, rate: 0.1 })) : undefined,
      },
    ],
  });
  const peers = rivals.flatMap((name) =>
    peer(name, () => [python(), here("peers/dynamics.py"), name, String(sites)], settings),
  );
  contest([manybody(job, settings), ...peers], undefined, settings, AGREEMENT);
}

export const DYNAMICS_WORKLOADS: Record<string, (settings: Settings) => void> = {
  quench: (settings) => quench(24, false, ["quspin", "scipy"], settings),
  lindblad: (settings) => quench(10, true, ["qutip"], settings),
};
