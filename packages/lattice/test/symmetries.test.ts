import { expect, test } from "vitest";
import { lattice, latticeSystem, momentumGrid, momentumSymmetries, reflectionSymmetry } from "../src";

const pairs = (bonds, map = (site) => site) =>
  bonds.map(({ from, to }) => [map(from), map(to)].sort().join()).sort();
const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);

const cases = [
  { shape: "chain", size: [5] },
  { shape: "square", size: [4, 3], boundary: ["periodic", "open"] },
  { shape: "cubic", size: [3, 2, 2] },
  { shape: "triangular", size: [3, 3] },
  { shape: "honeycomb", size: [3, 3] },
  { shape: "kagome", size: [2, 2] },
];

test.each(cases)("translations and the mirror keep the bonds of $shape", (options) => {
  const built = lattice(options);
  const symmetries = [...momentumSymmetries(built, [0, 0, 0]), reflectionSymmetry(built, 1)];
  for (const { permutation } of symmetries) {
    expect(permutation.some((image, site) => image !== site)).toBe(true);
    expect(pairs(built.bonds, (site) => permutation[site])).toEqual(pairs(built.bonds));
  }
  built.primitiveVectors.forEach((a, i) => {
    built.reciprocalVectors.forEach(
      (b, j) => void expect(dot(a, b)).toBeCloseTo(i === j ? 2 * Math.PI : 0, 12),
    );
  });
});

test("a chain's mirror reverses it, and a rhombus has none", () => {
  for (const boundary of ["open", "periodic"])
    expect(reflectionSymmetry(lattice({ shape: "chain", size: [4], boundary }), 1).permutation).toEqual([
      3, 2, 1, 0,
    ]);
  expect(() =>
    reflectionSymmetry(lattice({ shape: "triangular", size: [3, 3], boundary: "open" }), 1),
  ).toThrow(/No mirror/);
});

test("a tilted cell has one fitting momentum for each cell, and refuses others", () => {
  const tilted = lattice({
    shape: "square",
    vectors: [
      [3, 1],
      [-1, 3],
    ],
  });
  const grid = momentumGrid(tilted);
  expect(new Set(grid.map(String)).size).toBe(10);
  for (const k of grid) expect(momentumSymmetries(tilted, k).map(({ momentum }) => momentum)).toEqual(k);
  expect(() => momentumSymmetries(tilted, [0.1, 0])).toThrow(/does not fit/);
  expect(() => momentumSymmetries(lattice(cases[1]), [0, 1 / 3])).toThrow(/open direction/);
});

test("the phases of a twist add up to it around each period", () => {
  const { bonds } = lattice({ shape: "square", size: [4, 3], twist: [0.25, -0.1] });
  expect([4 * bonds[0].phase, 3 * bonds[1].phase].map((phase) => phase / (2 * Math.PI))).toEqual([
    expect.closeTo(0.25, 12),
    expect.closeTo(-0.1, 12),
  ]);
});

const system = {
  site_type: "spinful_fermions",
  cluster_size: [2, 1, 1],
  system_size: [2, 1, 1],
  system_boundary_conditions: ["periodic", "hard-wall", "hard-wall"],
  N: 3,
  mod_Sz: 2,
};
const long = {
  atoms: [
    { id: 7, name: "A", position: [0, 0, 0], e0: 1, U: 4 },
    { id: 2, position: [0.5, 0, 0] },
  ],
  bonds: [{ id_from: 7, id_to: 2, translation: [-1, 0, 0], t: -1, U: 0.5 }],
  lattice_vectors: [[1, 0, 0]],
};

test("the short syntax, and spin channels, mean the same as the long one with fields", () => {
  const expected = latticeSystem({ system, unitcell: long });
  expect([expected.lattice.sites, expected.bonds[0].to, expected.sector]).toEqual([
    8,
    7,
    { particles: 3, twoSz: 1, modTwoSz: 2 },
  ]);
  const short = {
    ...long,
    atoms: [
      [7, "A", [0, 0, 0], 1, 4],
      [2, null, [0.5]],
    ],
    bonds: [[7, 2, [-1, 0, 0], { uu: -1, dd: [-1, 0] }, 0.5]],
  };
  expect(latticeSystem({ system, unitcell: short })).toEqual(expected);
  const { atoms } = latticeSystem({
    system,
    unitcell: { atoms: [{ id: 0, e0: { uu: 1, dd: 3, ud: [0.5, 2] } }] },
  });
  expect(atoms[0]).toMatchObject({ e0: 2, field: [-1, 4, 2] });
});

test.each([
  [{ site_type: "spinles_fermions" }, {}, /^system.site_type: .*"spinless_fermions"/],
  [{ site_type: "spins", N: 0 }, {}, /^unitcell.atoms\[0\].e0: A site of spins has no such/],
  [{ cluster_size: [2, 2, 1] }, {}, /^system.cluster_size: .*1 lattice vectors/],
  [{ mod_N: 3 }, {}, /^system.mod_N: .*even/],
  [{ twist: [0.1], system_boundary_conditions: ["hard-wall"] }, {}, /^system.twist: /],
  [
    {},
    {
      lattice_vectors: [
        [1, 0],
        [2, 0],
      ],
    },
    /^unitcell.lattice_vectors: .*dependent/,
  ],
  [{}, { atoms: [{ id: 0 }, { id: 0 }] }, /id of its own/],
  [{}, { atoms: [{ id: 0, bz: 1 }] }, /atoms\[0\].bz: .*"Bz"/],
  [{}, { bonds: [[7, 3]] }, /bonds\[0\].id_to: No atom has the id 3/],
  [{}, { bonds: [[7, 7]] }, /itself/],
  [{}, { bonds: [[7, 7, [0, 1, 0]]] }, /bonds\[0\].translation: .*only 1 lattice/],
  [{}, { bonds: [[7, 2, [0], [1, 2, 3]]] }, /bonds\[0\].t: .*\[re, im\]/],
])("%j with %j is refused by key", (changes, cell, message) => {
  expect(() => latticeSystem({ system: { ...system, ...changes }, unitcell: { ...long, ...cell } })).toThrow(
    message,
  );
});
