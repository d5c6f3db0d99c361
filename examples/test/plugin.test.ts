import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parseJob, runJob } from "@manybody/jobs";
import { build } from "tsup";
import { expect, onTestFinished, test } from "vitest";
import { codeBlocks, ROOT } from "../../tooling/checks/workspace";
import j1j2 from "../plugin/j1-j2";

const [source, job] = ["j1-j2.ts", "majumdar-ghosh.yaml"].map((name) => join(ROOT, "examples/plugin", name));

function expectDimers({ results: [{ energies, totalSpins }] }) {
  expect(energies.slice(0, 2)).toEqual([expect.closeTo(-4.5, 9), expect.closeTo(-4.5, 9)]);
  expect(energies[2]).toBeGreaterThan(-4.4);
  expect(totalSpins.slice(0, 2)).toEqual([0, 0]);
}

test("the contributed model runs from the library", async () => {
  expectDimers(await runJob(parseJob(readFileSync(job)), { models: [j1j2] }));
});

test("it runs from the command line", async () => {
  const outDir = join(ROOT, "examples/output/plugin");
  onTestFinished(() => rmSync(outDir, { recursive: true, force: true }));
  await build({
    entry: [source],
    format: "esm",
    external: [/^@manybody/],
    outDir,
    config: false,
    silent: true,
  });
  const command = [
    join(ROOT, "apps/cli/bin/manybody.js"),
    "run",
    job,
    "--json",
    "--plugin",
    join(outDir, "j1-j2.js"),
  ];
  expectDimers(JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8" })));
});

test("its page shows it as it is", () => {
  expect(codeBlocks(join(ROOT, "docs/model-types.md"), "typescript")).toEqual([readFileSync(source, "utf8")]);
});
