import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { huckel } from "@manybody/integrals";
import { describe, expect, onTestFinished, test } from "vitest";
import { defineModel, describeJob, detectFormat, jobJsonSchema, parseJob, planJob, runJob } from "../src";
import { diskFiles } from "../src/node";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const ring = (sites) => ({ type: "hubbard", lattice: { shape: "chain", size: [sites] }, t: 1, U: 4 });
const dimer = {
  type: "hubbard",
  adjacency: [
    [0, 1],
    [1, 0],
  ],
  t: 1,
  U: 3,
};
const solve = [{ type: "eigenstates" }];
const near = (values) => values.map((value) => expect.closeTo(value, 8));
const energies = async (job, options) => (await runJob(job, options)).results[0].energies;

function disk() {
  const directory = mkdtempSync(join(tmpdir(), "manybody-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  return { directory, files: diskFiles({ directory }) };
}

describe("format version 1", () => {
  test("a stored job gives its closed forms, and one file a run", async () => {
    const { directory, files } = disk();
    const { runs } = await runJob(parseJob(fixture("job-v1.yaml")), { files });
    expect(runs.map(({ parameters }) => parameters)).toEqual([
      { U: 3, hop: 1 },
      { U: 6, hop: 2 },
    ]);
    expect(runs.map(({ results }) => results[0].energies)).toEqual([near([-1, 0]), near([-2, 0])]);
    expect(runs[1].results[1]).toMatchObject({
      oneBody: [near([0, -2]), near([-2, 0])],
      twoBody: [near([0, 0, 0, 0, 6]), near([1, 1, 1, 1, 6])],
    });
    expect(readdirSync(directory)).toEqual(["dimer-3.dat", "dimer-6.dat"]);
  });

  test("results keep every key of a stored one, which can still be shown", async () => {
    const stored = JSON.parse(fixture("result-v1.json"), (_, value) =>
      typeof value === "number" ? expect.closeTo(value, 8) : value,
    );
    const files = { read: () => [], write: (path) => path };
    expect(await runJob(parseJob(fixture("job-v1.yaml")), { files })).toMatchObject(stored);
    expect(describeJob(JSON.parse(fixture("result-v1.json")))).toMatch(
      /U = 6[\s\S]*-2\.0000000000 +0\.00000000 +0/,
    );
  });
});

test("the committed JSON Schema is current (vitest -u renews it)", async () => {
  await expect(`${JSON.stringify(jobJsonSchema(), undefined, 2)}\n`).toMatchFileSnapshot(
    "../job.schema.json",
  );
});

test("the same molecule in other units has the same levels", async () => {
  const job = (length, energy, bond, U) => ({
    units: { length, energy },
    model: {
      type: "ppp",
      connectivity: [
        ["C1", "C2", bond, "pi"],
        ["C2", "O3", bond, "pi"],
      ],
      U,
    },
    tasks: [{ type: "eigenstates", count: 2 }],
  });
  const inHartree = await energies(job("bohr", "hartree", 2, 0.5));
  expect(await energies(job("angstrom", "eV", "2 * 0.529177210903", "27.211386245988/2"))).toEqual(
    near(inHartree.map((e) => e * 27.211386245988)),
  );
});

test("a lattice's bond length gives PPP its distances", async () => {
  const ppp = (sites) => energies({ model: { type: "ppp", ...sites }, tasks: solve });
  expect(await ppp({ lattice: { shape: "chain", size: 2, boundary: "open", bondLength: 1.3 } })).toEqual(
    near(
      await ppp({
        connectivity: [["C1", "C2"]],
        positions: [
          [0, 0, 0],
          [0, 1.3, 0],
        ],
      }),
    ),
  );
});

describe("parameters and sweeps", () => {
  const job = { parameters: { U: "2*half", half: 1.5, idle: 0 }, model: { ...dimer, U: "U" }, tasks: solve };

  test("set values replace parameters, and an idle one is reported", async () => {
    expect(await energies(job)).toEqual(near([-1]));
    expect(await energies(job, { parameters: { half: "sqrt(0)" } })).toEqual(near([-2]));
    expect((await runJob(job, { parameters: { idle: 1 } })).warnings.join()).toMatch(
      /Nothing in the job uses idle/,
    );
    await expect(runJob(job, { parameters: { hlaf: 1 } })).rejects.toThrow(/Did you mean "half"/);
  });

  test("two swept parameters give every combination, and names for the files", async () => {
    const swept = {
      model: { ...dimer, t: "t", U: "U" },
      tasks: [{ type: "export", path: "m.npz" }],
      sweep: { t: [1, 2], U: { from: 0.1, to: 0.3, count: 3 } },
    };
    const paths = async (parameters) =>
      (await planJob(swept, { parameters })).runs.map(({ results }) => results[0].path);
    expect(await paths({})).toEqual([1, 2].flatMap((t) => [0.1, 0.2, 0.3].map((U) => `m-t=${t}-U=${U}.npz`)));
    expect(await paths({ U: "1/2" })).toEqual(["m-t=1-U=0.5.npz", "m-t=2-U=0.5.npz"]);
  });
});

describe("files", () => {
  test.each(["fcidump", "npz"])(
    "an exported %s carries the sector and gives the same levels",
    async (type) => {
      const { files } = disk();
      const tasks = [{ type: "eigenstates", count: 3 }];
      const original = await runJob(
        {
          model: ring(5),
          sector: { particles: 4, twoSz: 2 },
          tasks: [...tasks, { type: "export", path: "a/model", format: type }],
        },
        { files },
      );
      expect(await detectFormat(files, "a/model")).toBe(type);
      expect(await energies({ model: { type, file: "a/model" }, tasks }, { files })).toEqual(
        near(original.results[0].energies),
      );
      const overwrite = {
        model: { type, file: "a/model" },
        tasks: [{ type: "export", path: "a/../a/model", format: type }],
      };
      await expect(runJob(overwrite, { files })).rejects.toThrow(/is an input of this job/);
    },
  );

  test("a failed export leaves the older file, and finished results have been handed over", async () => {
    const { directory, files } = disk();
    writeFileSync(join(directory, "old.fcidump"), "precious");
    let finished = [];
    const onUpdate = ({ results }) => {
      finished = results;
    };
    const tasks = [...solve, { type: "export", path: "old.fcidump", format: "triqs" }];
    const model = {
      type: "heisenberg",
      adjacency: [
        [0, 1],
        [1, 0],
      ],
      J: "4/3",
    };
    await expect(runJob({ model, tasks }, { files, onUpdate })).rejects.toThrow(/^tasks\[1\]: .*fermions/);
    expect(finished.map(({ energies }) => energies)).toEqual([near([-1])]);
    expect([readdirSync(directory), readFileSync(join(directory, "old.fcidump"), "utf8")]).toEqual([
      ["old.fcidump"],
      "precious",
    ]);
  });

  test("a 1,000-site PPP model exports in proportion to its nonzeros", async () => {
    const { directory, files } = disk();
    const model = {
      type: "ppp",
      lattice: { shape: "chain", size: [1000], boundary: "open", bondLength: 1.4 },
    };
    await runJob(
      { model, tasks: ["big.fcidump", "big.npz"].map((path) => ({ type: "export", path })) },
      { files },
    );
    for (const name of ["big.fcidump", "big.npz"])
      expect(readFileSync(join(directory, name)).length).toBeLessThan(35e6);
  });
});

test("a dry run gives dimension, memory and method, also of what cannot fit", async () => {
  const plan = async (sites) => (await planJob({ model: ring(sites), tasks: solve })).results[0];
  expect(await plan(14)).toMatchObject({
    dimension: 3432 ** 2,
    method: "low-memory",
    fits: true,
    memoryBytes: expect.closeTo(4.8e8, -8),
  });
  expect(await plan(1200)).toMatchObject({ fits: false });
  await expect(runJob({ model: ring(24), tasks: solve })).rejects.toThrow(
    /7,312,459,672,336 states.* 234 TB of memory.* would fit/,
  );
});

test("a model type can be contributed from outside", async () => {
  const allyl = defineModel({
    type: "allyl",
    description: "",
    keys: ({ number }) => ({ hop: number }),
    build: ({ hop }) => ({
      integrals: huckel({
        connectivity: [
          ["C1", "C2"],
          ["C2", "C3"],
        ],
        t: hop,
      }),
    }),
  });
  expect(
    await energies({ model: { type: "allyl", hop: "1/sqrt(2)" }, tasks: solve }, { models: [allyl] }),
  ).toEqual(near([-2]));
});

const JOB =
  "model:\n  type: hubbard\n  connectivity:\n    - [C1, C2]\n  t: 1\n  U: 3\ntasks:\n  - type: eigenstates\n";

test("a job reads the same however it was saved", async () => {
  const json = JSON.stringify(parseJob(JOB).content, undefined, "\t");
  const saved = [
    `\uFEFF${JOB}`.replaceAll("\n", " \r\n\r\n"),
    Buffer.from(`\uFEFF${JOB}`, "utf16le"),
    Buffer.from(`# Hückel\n${JOB}`, "latin1"),
    json,
    json.padEnd(3e5),
  ];
  for (const content of saved) expect(await energies(parseJob(content))).toEqual(near([-1]));
});

test.each([
  ["", /not a job/],
  [JOB.replace("t: 1", "t:\u00A01"), /line 5: .*no-break/],
  [JOB.replace("  t: 1", "\tt: 1"), /^job.yaml, line 5: .*Indent with spaces/],
  [JOB.replace("t: 1", "U: 1"), /line 6: .*Remove one/],
  [
    `${JOB}sector: { particels: 2 }`,
    /^job.yaml, line 9, sector.particels: Unknown key "particels". Did you mean "particles"\?$/,
  ],
  [`${JOB}sector:\n  twoSz: 1`, /^job.yaml, line 10, sector.twoSz: twoSz cannot be 1/],
  [JOB.replace("tasks", "task"), /line 7, task: .*Did you mean "tasks"/],
  [JOB.replace("hubbard", "Hubbard"), /line 2, model.type: .*Did you mean "hubbard"/],
  [JOB.replace("hubbard", "huckel"), /line 6, model.U: Unknown key "U"/],
  [JOB.replace("C2]", "2C]"), /line 4, model.connectivity\[0\]: "2C" is not an atom label/],
  [JOB.replace(", C2]", "]"), /connectivity\[0\]: Write a bond as/],
  [JOB.replace("C2]", "C2, lenght]"), /connectivity\[0\]\[2\]: "lenght" is not a parameter/],
  [JOB.replace("U: 3", "U: [3, true]"), /model.U\[1\]: Expected a number, not true/],
  [JOB.replace("U: 3", "U: 3,5"), /model.U: .*decimals with a point/],
  [JOB.replace("U: 3", "U: .inf"), /model.U: Expected a number/],
  [JOB.replace("U: 3", "U:"), /model.U: Expected .*not nothing/],
  [JOB.replace("U: 3", "U: 1/0"), /not a finite/],
  [JOB.replace("U: 3", "U: 1/2 pi"), /each product with \*/],
  [JOB.replace("U: 3", "U: evaluate(1)"), /not a function/],
  [JOB.replace("U: 3", "U: pi.constructor"), /not arithmetic/],
  [JOB.replace("U: 3", "U: toString"), /not a parameter/],
  [JOB.replace("U: 3", `U: ${"(".repeat(999)}1${")".repeat(999)}`), /nest 64 deep/],
  [JOB.replace("U: 3", "U: !!js/function x"), /not valid YAML/],
  [JOB.replace("U: 3", `U: ${"[".repeat(1e5)}`), /nests deeper/],
  [JOB.replace("U: 3", "U: &a [*a]"), /nests deeper/],
  [`${JOB}    count: 0`, /line 9, tasks\[0\].count: Expected a positive whole number, not 0/],
  [`${JOB}  - { type: export }`, /tasks\[1\].path: This key is missing/],
  [`${JOB}  - { type: export, path: a.txt }`, /tasks\[1\].path: .*Add format/],
  [`${JOB}parameters: { a: b, b: a + 1 }`, /a → b → a never reaches a number/],
  [`${JOB}sweep: { U: [1, 2] }`, /sweep.U: Nothing in the job uses U/],
  [`${JOB}sweep: { U: { from: 0, to: 1, cont: 2 } }`, /Did you mean "count"/],
  [`${JOB}sweep: { U: { from: 0, to: 1, count: 1e5 } }`, /limit is 10000/],
  [`${JOB}formatVersion: 2`, /Update manybody/],
])("bad job %# is explained", async (text, message) => {
  await expect((async () => runJob(parseJob(text, { file: "job.yaml" })))()).rejects.toThrow(message);
});

test("the half-filled 20-site Hubbard model is planned with about four shares of a vector on each of 256 ranks", async () => {
  const model = { type: "hubbard", lattice: { shape: "square", size: [5, 4] }, t: 1, U: 4 };
  const communicator = { rank: 0, size: 256, allToAll: (parts) => [...parts] };
  const [{ dimension, memoryBytes }] = (
    await planJob({ model, tasks: [{ type: "eigenstates" }] }, { communicator })
  ).results;
  expect([dimension, Math.floor(memoryBytes / ((8 * dimension) / 256))]).toEqual([184_756 ** 2, 4]);
});
