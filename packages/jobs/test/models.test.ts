// Each model type against its definition as operator text, a closed form, or another route to the same levels.
import { readFileSync } from "node:fs";
import { readHdf5 } from "@manybody/format-hdf5";
import { readNpz } from "@manybody/format-npz";
import { describe, expect, test } from "vitest";
import { describeJob, detectFormat, planJob, runJob } from "../src";

const range = (length) => [...Array(length).keys()];
const near = (values) => values.map((value) => expect.closeTo(value, 8));
const chain = (sites, boundary = "periodic") => ({ shape: "chain", size: [sites], boundary });

function memoryFiles(contents = {}) {
  const bytesOf = (chunk) => (typeof chunk === "string" ? Buffer.from(chunk) : chunk);
  return {
    contents,
    read: (path) => [bytesOf(contents[path])],
    write(path, produce) {
      const chunks = [];
      produce((chunk) => chunks.push(bytesOf(chunk)));
      contents[path] = Buffer.concat(chunks);
      return path;
    },
  };
}

const solve = async (model, sector, task, files) =>
  (await runJob({ model, sector, tasks: [{ type: "eigenstates", count: 300, ...task }] }, { files }))
    .results[0];
const levels = async (...values) => (await solve(...values)).energies;
const asText = (particles, sites, bond, more) => ({
  type: "terms",
  particles,
  sites,
  hamiltonian: range(sites).map((p) => bond.replace(/\bp\b/g, p).replace(/\bq\b/g, (p + 1) % sites)),
  ...more,
});
const withConjugate = (text) => `${text} + adjoint(${text})`;

describe("definitions", () => {
  test("heisenberg with every key", async () => {
    const text =
      "0.7*Sz(p)*Sz(q) + 1.2*(Sx(p)*Sx(q) + Sy(p)*Sy(q)) - 0.1*Sx(p) - 0.2*Sy(p) - 0.3*Sz(p) - 0.4*(-1)^p*Sz(p)";
    const model = {
      type: "heisenberg",
      lattice: chain(4),
      Jz: 0.7,
      Jxy: 1.2,
      spin: 1,
      field: [0.1, 0.2, 0.3],
      staggeredField: 0.4,
    };
    const observables = { x: "Sx(0)", y: "Sy(0)", z: "Sz(0)" };
    const [got, wanted] = await Promise.all(
      [model, asText("spins", 4, text, { spin: 1 })].map((own) => solve(own, {}, { count: 1, observables })),
    );
    expect([got.energies, Object.values(got.observables).flat()]).toEqual([
      near(wanted.energies),
      near(Object.values(wanted.observables).flat()),
    ]);
  });

  test("the transverse Ising ring has its free-fermion ground state, in eV too", async () => {
    const exact = -range(8).reduce(
      (sum, k) =>
        sum + Math.sqrt(0.25 ** 2 + 0.3 ** 2 - 2 * 0.25 * 0.3 * Math.cos(((2 * k + 1) * Math.PI) / 8)),
      0,
    );
    const job = {
      units: { energy: "eV" },
      model: { type: "ising", lattice: chain(8), J: -1, field: [0.6, 0, 0] },
      tasks: [{ type: "eigenstates" }],
    };
    expect((await runJob(job)).results[0].energies).toEqual(near([exact]));
  });

  test("richardson-gaudin with equal levels has the seniority spectrum", async () => {
    expect(
      (await levels({ type: "richardson-gaudin", mu: [0, 0, 0, 0], J: -1 }, { twoSz: 0 })).slice(0, 2),
    ).toEqual(near([-6, -2]));
  });

  test("hard-core bosons, spinless fermions and the XXZ chain agree", async () => {
    const lattice = chain(6, "open");
    const xx = await levels({ type: "heisenberg", lattice, Jz: 0, Jxy: 2 }, { twoSz: 0 });
    expect(await levels({ type: "t-v", lattice, t: 1, V: 0 })).toEqual(near(xx));
    expect(
      await levels({ type: "bose-hubbard", lattice, t: 1, U: 9, maxOccupation: 1 }, { particles: 3 }),
    ).toEqual(near(xx));
    expect(
      await levels({ type: "bose-hubbard", lattice: chain(2, "open"), t: 1, U: 3 }, { particles: 2 }),
    ).toEqual(near([-1, 3, 4]));
  });

  test("the full t-J model is Heisenberg's, and with holes the limit of Hubbard's", async () => {
    const spins = await levels({ type: "heisenberg", lattice: chain(4), J: 2 }, { twoSz: 0 });
    expect(await levels({ type: "t-j", lattice: chain(4), t: 1, J: 2 })).toEqual(
      near(spins.map((energy) => energy - 2)),
    );
    const projected = await levels({ type: "t-j", lattice: chain(4), t: 1, J: 0 }, { particles: 3 });
    const limit = await levels({ type: "hubbard", lattice: chain(4), t: 1, U: 1e7 }, { particles: 3 });
    expect(limit.slice(0, projected.length)).toEqual(projected.map((energy) => expect.closeTo(energy, 5)));
  });

  const system = {
    cluster_size: [3, 1, 1],
    system_boundary_conditions: ["periodic", "hard-wall", "hard-wall"],
  };
  const exchange =
    "0.3*Sz(p)*Sz(q) + 0.5*(Sx(p)*Sx(q) + Sy(p)*Sy(q)) + 0.7*(Sx(p)*Sy(q) - Sy(p)*Sx(q)) - 0.1*Sx(p) - 0.2*Sy(p) - 0.4*Sz(p)";
  const couplings = { Jz: 0.3, Jperp: 0.5, Jcross: 0.7 };
  const field = { Bx: 0.1, By: 0.2, Bz: 0.4 };
  const hops =
    "(1+0.2*i)*cdag(p,up)*c(q,up) + 0.3*cdag(p,up)*c(q,down) + 0.4*i*cdag(p,down)*c(q,up) - cdag(p,down)*c(q,down)";
  const pairs = "0.2*i*cdag(p,up)*cdag(p,down) + 0.5*cdag(p,up)*cdag(q,down) + 0.1*cdag(p,down)*cdag(q,down)";
  test.each([
    ["spins", field, couplings, exchange],
    [
      "spinless_fermions",
      { e0: 0.3 },
      { t: [1, 0.5], D: [0.2, 0.1], U: 2 },
      `0.3*n(p) + 2*(n(p) - 1/2)*(n(q) - 1/2) + ${withConjugate("(1+0.5*i)*cdag(p)*c(q) + (0.2+0.1*i)*cdag(p)*cdag(q)")}`,
    ],
    [
      "spinful_fermions",
      { e0: 0.3, U: 2, D: [0, 0.2], ...field },
      { t: { uu: [1, 0.2], ud: 0.3, du: [0, 0.4], dd: -1 }, D: { ud: 0.5, dd: 0.1 }, U: 0.6, ...couplings },
      `0.3*n(p) + 2*n(p,up)*n(p,down) + 0.6*(n(p) - 1)*(n(q) - 1) + ${exchange} + ${withConjugate(`${hops} + ${pairs}`)}`,
    ],
  ])("a unit cell of %s with every parameter, inline and from a file", async (type, atom, bond, text) => {
    const config = {
      system: { ...system, site_type: type },
      unitcell: {
        atoms: [{ id: 0, ...atom }],
        bonds: [{ id_from: 0, id_to: 0, translation: [1, 0, 0], ...bond }],
      },
    };
    const files = memoryFiles({ "cell.yaml": JSON.stringify(config) });
    // One momentum tells a coupling from its mirror image, which the whole spectrum cannot.
    const expected = near(await levels(asText(type.replace("_", "-"), 3, text), { momentum: "1/3" }));
    for (const model of [config, { file: "cell.yaml" }])
      expect(await levels({ type: "unit-cell", ...model }, { momentum: ["1/3", 0, 0] }, {}, files)).toEqual(
        expected,
      );
  });
});

describe("momentum", () => {
  test("one electron on a twisted ring has the energy −2t cos 2π(k + twist/L)", async () => {
    for (const basis of ["site", "momentum"]) {
      const model = { type: "hubbard", lattice: chain(5), t: 1, U: 4, twist: [0.2], basis };
      expect(await levels(model, { particles: 1, momentum: ["1/5"] })).toEqual(
        near([-2 * Math.cos(2 * Math.PI * (0.2 + 0.04))]),
      );
    }
  });

  test.each([
    [
      {
        shape: "square",
        vectors: [
          [2, 1],
          [-1, 2],
        ],
      },
      ["2/5", "1/5"],
    ],
    [{ shape: "honeycomb", size: [3, 2] }, ["1/3", "1/2"]],
  ])("plane waves and sites give the same levels on %j", async (lattice, momentum) => {
    const model = { type: "hubbard", lattice, t: 1, U: 3, twist: [0.1, 0.3] };
    const sector = { particles: 3, momentum };
    const [sites, waves] = await Promise.all(
      ["site", "momentum"].map((basis) => solve({ ...model, basis }, sector, { count: 6 })),
    );
    expect(waves).toMatchObject({
      dimension: sites.dimension,
      energies: near(sites.energies),
      totalSpins: sites.totalSpins,
    });
  });

  test("a dry run counts a sector that could never be listed", async () => {
    const job = {
      model: { type: "heisenberg", lattice: chain(48), J: 1 },
      sector: { twoSz: 0, momentum: [0] },
      tasks: [{ type: "eigenstates" }],
    };
    // The number of binary necklaces with 24 beads of each colour.
    expect((await planJob(job)).results[0]).toMatchObject({ dimension: 671_825_133_648, fits: false });
  });
});

test("a singlet's observables, correlations, entropy and density matrix", async () => {
  const task = {
    count: 1,
    observables: { zz: "Sz(0)*Sz(1)", skew: "i*Sp(0)*Sm(1)" },
    correlations: { xx: "Sx(p)*Sx(q)" },
    entanglement: [0],
    densityMatrix: [1],
  };
  const job = {
    model: { type: "heisenberg", lattice: chain(2, "open"), J: 1 },
    sector: { twoSz: 0, reflection: -1, spinFlip: -1 },
    tasks: [{ type: "eigenstates", ...task }],
  };
  const result = await runJob(job);
  expect(result.results[0]).toMatchObject({
    observables: { zz: near([-0.25]), skew: [near([0, -0.5])] },
    correlations: { xx: [[near([0.25, -0.25]), near([-0.25, 0.25])]] },
    entropies: near([Math.LN2]),
    densityMatrices: [[near([0.5, 0]), near([0, 0.5])]],
  });
  expect(describeJob(result)).toMatch(
    /zz +skew +entropy\n.*-0\.25000000 +0\.00000000-0\.50000000i +0\.69314718\nxx, state 0/,
  );
});

describe("exports", () => {
  const hubbard = { type: "hubbard", lattice: chain(3), t: 1, U: 3, twist: [0.1] };
  const tV = { type: "t-v", lattice: chain(5), t: 1, V: 2 };
  const spinOrbit = asText(
    "spinful-fermions",
    3,
    `2*n(p,up)*n(p,down) + ${withConjugate("i*cdag(p,up)*c(q,down)")}`,
  );
  test.each([
    [hubbard, "m.h5", {}],
    [hubbard, "m.npz", {}],
    [tV, "m.h5", {}],
    [tV, "m.fcidump", {}],
    [tV, "m.json", {}],
    [spinOrbit, "m.npz", {}],
    [spinOrbit, "m.json", { particles: 3 }],
    [{ type: "heisenberg", lattice: chain(4), J: 1, field: [0.1, 0.2, 0.3] }, "m.json", {}],
  ])("case %# comes back from its file with the same levels", async (model, path, sector) => {
    const files = memoryFiles();
    await runJob({ model, tasks: [{ type: "export", path }] }, { files });
    files.contents.nameless = files.contents[path];
    expect(
      await levels({ type: await detectFormat(files, "nameless"), file: path }, sector, {}, files),
    ).toEqual(near(await levels(model)));
  });

  test("a TRIQS archive of format version 1 opens with its sector", async () => {
    const files = memoryFiles({ "v1.h5": readFileSync(new URL("fixtures/dimer-v1.h5", import.meta.url)) });
    expect(await levels({ type: "triqs", file: "v1.h5" }, {}, {}, files)).toEqual(near([-1, 0, 3, 4]));
  });

  test("results and states are saved as HDF5 and npz", async () => {
    const files = memoryFiles();
    const model = { type: "heisenberg", lattice: chain(2, "open"), J: 1 };
    await runJob(
      {
        save: "r.h5",
        model,
        sector: { spinFlip: -1 },
        tasks: [{ type: "eigenstates", saveStates: "s.npz" }],
      },
      { files, save: ["r.npz"] },
    );
    const { results } = (await readHdf5(files.contents["r.h5"])).members;
    expect(results.members[0].members).toMatchObject({
      type: { data: ["eigenstates"] },
      energies: { shape: [1] },
    });
    expect(readNpz(files.contents["r.npz"])["results/0/energies"].get(0)).toBeCloseTo(-0.75, 12);
    for (const bytes of [
      files.contents["s.npz"],
      readFileSync(new URL("fixtures/states-v1.npz", import.meta.url)),
    ]) {
      const { occupations, real, modes } = readNpz(bytes);
      expect([[...occupations.data], String.fromCharCode(...modes.data)]).toEqual([
        [0, 0, 0, 1, 1, 0, 1, 1],
        "spin 0\nspin 1",
      ]);
      expect(real.get(0, 1) * real.get(0, 2)).toBeCloseTo(-0.5, 12);
    }
  });
});

const ring = { type: "heisenberg", lattice: chain(4), J: 1 };
test.each([
  [{ ...ring, field: [1, 0, 0] }, { twoSz: 0 }, /^sector: The term S[pm]\(0\) changes twoSz/],
  [{ ...ring, staggeredField: 1 }, { momentum: [0] }, /^sector: The operator lacks the symmetry momentum/],
  [{ ...ring, lattice: chain(4, "open") }, { momentum: [0] }, /^sector.momentum: The lattice is open/],
  [{ ...ring, lattice: chain(3), staggeredField: 1 }, {}, /^model.staggeredField: .*odd length/],
  [ring, { momentum: [0.3] }, /^sector.momentum: .*does not fit/],
  [ring, { particles: 2 }, /^sector.particles: A space of spins has no/],
  [ring, { twoSz: 0, totalSpin: 0.5 }, /^sector.totalSpin: .*choose from 0, 1, 2/],
  [{ ...ring, Jz: 2 }, { totalSpin: 0 }, /^sector.totalSpin: .*does not conserve/],
  [{ type: "t-v", lattice: chain(4), t: 1, V: 1 }, { spinFlip: 1 }, /^sector: .*no spin/],
  [{ type: "bose-hubbard", lattice: chain(4), t: 1, U: 1 }, {}, /^model.maxOccupation: Bosons need a cap/],
  [asText("spins", 2, "Sz(p + 1)"), {}, /^model.hamiltonian\[1\]: Sz\(2\) names site 2/],
  [asText("spins", 3, "Sp(p)*Sm(q)"), {}, /^model: The operator is not Hermitian/],
])("bad model or sector %# is explained", async (model, sector, message) => {
  await expect(solve(model, sector)).rejects.toThrow(message);
});
