import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { memoryFiles } from "../../../tooling/test/files";
import { runJob } from "../src";

const hubbard = (sites, U = 4) => ({
  type: "hubbard",
  lattice: { shape: "chain", size: [sites], boundary: "open" },
  t: 1,
  U,
});

test.each([
  [hubbard(8), { count: 2, method: "low-memory" }],
  [hubbard(8), { count: 3, method: "lanczos" }],
  [{ ...hubbard(8, 8), lattice: { shape: "chain", size: [8] }, basis: "momentum" }, { count: 1 }],
])(
  "a search that is stopped goes on from its checkpoint, with less left to do: %j %j",
  async (model, keys) => {
    const { files, stored } = memoryFiles();
    async function solve(task, stopAt = Number.POSITIVE_INFINITY) {
      const stop = new AbortController();
      let steps = 0;
      const onProgress = () => ++steps >= stopAt && stop.abort();
      const { results } = await runJob(
        { model, tasks: [{ type: "eigenstates", ...keys, ...task }] },
        { files, onProgress, signal: stop.signal },
      );
      return { energies: results[0].energies, steps };
    }
    const whole = await solve();
    await expect(solve({ checkpoint: "search", checkpointEvery: 1e-9 }, 0.6 * whole.steps)).rejects.toThrow();
    expect(stored.has("search")).toBe(true);
    const rest = await solve({ checkpoint: "search" });
    expect([rest.energies, rest.steps < 0.85 * whole.steps]).toEqual([
      whole.energies.map((energy) => expect.closeTo(energy, 10)),
      true,
    ]);
  },
);

test("a checkpoint of the first version opens, but not for another problem, or cut short", async () => {
  const first = readFileSync(new URL("fixtures/search-v1.checkpoint", import.meta.url));
  const { files } = memoryFiles({ first, short: first.subarray(0, 1000), other: "x".repeat(300) });
  const solve = (checkpoint, U) =>
    runJob({ model: hubbard(6, U), tasks: [{ type: "eigenstates", checkpoint, maxProducts: 5 }] }, { files });
  expect((await solve("first")).results[0]).toMatchObject({
    converged: true,
    energies: [expect.closeTo(-3.0925653195, 9)],
  });
  await expect(solve("first", 5)).rejects.toThrow("first: The checkpoint belongs to another Hamiltonian");
  await expect(solve("short")).rejects.toThrow("short: The checkpoint is damaged");
  await expect(solve("other")).rejects.toThrow("not a checkpoint");
});
