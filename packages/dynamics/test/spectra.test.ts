import {
  annihilation,
  creation,
  electronicOperator,
  electronSpace,
  hopping,
  latticeTerms,
  spinlessSpace,
} from "@manybody/fermions";
import { hubbard, huckel } from "@manybody/integrals";
import { lattice, latticeSystem, momentumPath, sitePhases } from "@manybody/lattice";
import { diagonalOperator, hermitianEigenpairs, lowestEigenpairs } from "@manybody/linalg";
import { heisenberg, lowering, operator, productState, spinSpace, spinZ } from "@manybody/spins";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  absorptionSpectrum,
  clusterPerturbationTheory,
  greensFunction,
  spectralFunction,
  structureFactor,
  thermalAverages,
} from "../src";
import { distance, dot, listOf, operatorOf, randomMatrix, randomState, range, vectorOf } from "./twin";

const lorentzian = (offset, width) => width / Math.PI / (offset ** 2 + width ** 2);
const close = (values, digits = 8) =>
  values.map((value) => (Array.isArray(value) ? close(value, digits) : expect.closeTo(value, digits)));
const ground = (H) => lowestEigenpairs(H).vectors[0];

test("each method gives the sum over the levels", () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 30 }),
      fc.boolean(),
      fc.boolean(),
      fc.constantFrom("lanczos", "correction-vector", "chebyshev"),
      (seed, size, complex, complexKet, method) => {
        const H = operatorOf(randomMatrix(size, seed, { complex }));
        const ket = randomState(size, seed, complexKet).map(([re, im]) => [2 * re, 2 * im]);
        const frequencies = range(-9, 9, 37);
        const { values, vectors } = hermitianEigenpairs(H.toDense());
        const exact = frequencies.map((frequency) =>
          [0, 1].map((part) =>
            values.reduce(
              (sum, level, at) =>
                sum +
                (Math.hypot(...dot(listOf(vectors[at]), ket)) ** 2 * [frequency + 0.3 - level, -0.1][part]) /
                  ((frequency + 0.3 - level) ** 2 + 0.01),
              0,
            ),
          ),
        );
        const run = greensFunction(H, vectorOf(ket), { frequencies, broadening: 0.1, energy: 0.3, method });
        expect([run.converged, run.weight]).toEqual([true, expect.closeTo(4, 12)]);
        expect(Math.max(...listOf(run.values).map((own, at) => distance(own, exact[at])))).toBeLessThan(
          40 * run.errorEstimate + 1e-11,
        );
      },
    ),
    { numRuns: 60 },
  );
});

test("Jackson's kernel is positive and keeps the weight; a short budget is reported", () => {
  const H = diagonalOperator(Float64Array.from(range(-1, 1, 5)));
  const frequencies = range(-1.5, 1.5, 3001);
  const curve = Array.from(
    greensFunction(H, new Float64Array(5).fill(1), { frequencies, broadening: 0.02, method: "jackson" })
      .values.im,
    (value) => -value / Math.PI,
  );
  expect(Math.min(...curve)).toBeGreaterThan(-1e-12);
  expect([
    0.001 * curve.reduce((sum, value) => sum + value),
    curve[1500] * 0.02 * Math.sqrt(2 * Math.PI),
  ]).toEqual([expect.closeTo(5, 3), expect.closeTo(1, 1)]);
  const wide = diagonalOperator(Float64Array.from(range(-1, 1, 500)));
  for (const method of ["lanczos", "correction-vector", "chebyshev", "jackson"])
    expect(
      greensFunction(wide, new Float64Array(500).fill(1), {
        frequencies: [0],
        broadening: 0.01,
        method,
        maxProducts: 20,
      }).converged,
    ).toBe(false);
});

test("the Hubbard dimer has its four poles, whose weights add up to 1", () => {
  const H = electronicOperator(hubbard({ connectivity: [["C1", "C2"]], t: 1, U: 3 }));
  const frequencies = range(-2, 7, 10);
  const [removal, addition] = [annihilation, creation].map((make) =>
    spectralFunction(H, ground(H), make(0, "up"), { frequencies, broadening: 0.2 }),
  );
  // E₀ = −1, and the bonding orbital holds (1 + 4/5) / 2 of an electron of each spin.
  expect(removal.values).toEqual(
    close(frequencies.map((own) => 0.45 * lorentzian(own, 0.2) + 0.05 * lorentzian(own - 2, 0.2))),
  );
  expect(addition.values).toEqual(
    close(frequencies.map((own) => 0.45 * lorentzian(own - 3, 0.2) + 0.05 * lorentzian(own - 5, 0.2))),
  );
  expect(removal.weight + addition.weight).toBeCloseTo(1, 12);
});

test("a ferromagnet has its magnons, and an antiferromagnet its f-sum rule", () => {
  const ring = lattice({ shape: "chain", size: [8] });
  const momenta = range(0, 0.5, 5).map((own) => [own]);
  const polarised = operator(heisenberg({ lattice: ring, J: -1 }), {
    domain: spinSpace({ sites: 8, twoSz: 8 }),
  });
  const magnons = structureFactor(polarised, productState(polarised.domain, Array(8).fill("up")), {
    lattice: ring,
    operatorAt: lowering,
    momenta,
    frequencies: [0.3, 1.2],
    broadening: 0.1,
  });
  expect(magnons.values).toEqual(
    close(
      momenta.map(([k]) => [0.3, 1.2].map((own) => lorentzian(own - 1 + Math.cos(2 * Math.PI * k), 0.1))),
    ),
  );

  const H = operator(heisenberg({ lattice: ring, J: 1 }), { domain: spinSpace({ sites: 8, twoSz: 0 }) });
  const frequencies = range(-2, 8, 2001);
  const { values, weights } = structureFactor(H, ground(H), {
    lattice: ring,
    operatorAt: spinZ,
    momenta,
    frequencies,
    broadening: 0.02,
    method: "jackson",
  });
  const moment = (power) =>
    values.map((row) => 0.005 * row.reduce((sum, value, at) => sum + value * frequencies[at] ** power, 0));
  expect(moment(0)).toEqual(close(weights, 3));
  expect(moment(1)).toEqual(
    close(
      momenta.map(([k]) => ((2 / 3) * 3.6510934089 * (1 - Math.cos(2 * Math.PI * k))) / 8),
      2,
    ),
  );
});

test("Hückel benzene absorbs in one line, with the strength of the dipole sum rule", () => {
  const positions = range(0, 5, 6).map((at) => [
    2.6 * Math.cos((Math.PI * at) / 3) + 5,
    2.6 * Math.sin((Math.PI * at) / 3),
    1,
  ]);
  const H = electronicOperator(huckel({ lattice: lattice({ shape: "chain", size: [6] }), t: 0.1 }));
  const { lines, totalStrength, values } = absorptionSpectrum(H, ground(H), {
    positions,
    frequencies: [0.1, 0.21, 0.6],
    broadening: 0.01,
  });
  // Σ f = −⅓ R² ⟨kinetic energy⟩
  const strength = (2.6 ** 2 * 0.8) / 3;
  expect([lines.map(Object.values), totalStrength, values]).toEqual(
    close(
      [[[0.2, strength]], strength, [0.1, 0.21, 0.6].map((own) => strength * lorentzian(own - 0.2, 0.01))],
      7,
    ),
  );
});

const inner = ({ bonds }) => bonds.filter(({ winding }) => !winding.some(Boolean));
const settings = { frequencies: range(-4, 4, 17), broadening: 0.2, chemicalPotential: 0.3 };
const curve = (bands) =>
  settings.frequencies.map((own) =>
    bands.reduce((sum, [energy, weight]) => sum + weight * lorentzian(own + 0.3 - energy, 0.2), 0),
  );

test.each([
  ["square", { size: [2, 2] }],
  ["square", { size: [3, 1] }],
  [
    "square",
    {
      vectors: [
        [2, 1],
        [-1, 2],
      ],
    },
  ],
  ["triangular", { size: [2, 2] }],
])("without interaction, a %s cluster %j gives the exact band", (shape, extent) => {
  const periodic = lattice({ shape, ...extent });
  const H = operator(hopping(inner(periodic), "both").times(-1), {
    domain: electronSpace({ sites: periodic.sites, particles: 4, twoSz: 0 }),
  });
  const momenta = [
    [0, 0],
    [0.13, 0.41],
    [0.5, -0.2],
  ];
  const band = ([x, y]) =>
    -2 *
    [x, y, ...(shape === "square" ? [] : [y - x])].reduce((sum, own) => sum + Math.cos(2 * Math.PI * own), 0);
  expect(
    clusterPerturbationTheory(H, { ...settings, lattice: periodic, hopping: -1, momenta }).values,
  ).toEqual(close(momenta.map((k) => curve([[band(k), 1]]))));
});

test("without interaction, a honeycomb cluster gives both bands, with and without their interference", () => {
  const periodic = lattice({ shape: "honeycomb", size: [2, 1] });
  const H = operator(hopping(inner(periodic)).times(-1), {
    domain: spinlessSpace({ sites: 4, particles: 2 }),
  });
  const { momenta, corners } = momentumPath(periodic, ["G", "K", "M"], 8);
  expect(corners.map(({ distance }) => distance)).toEqual(
    close([0, 4, 6].map((own) => (own * Math.PI) / Math.sqrt(27))),
  );
  const sums = momenta.map(([x, y]) => {
    const phases = [0, x, y].map((own) => sitePhases(periodic, [x, y])[1] - 2 * Math.PI * own);
    return [Math.cos, Math.sin].map((part) => phases.reduce((sum, phase) => sum + part(phase), 0));
  });
  for (const interference of [true, false]) {
    const expected = sums.map(([re, im]) =>
      curve(
        [-1, 1].map((sign) => [
          sign * Math.hypot(re, im),
          (1 - (interference ? (sign * re) / Math.hypot(re, im) : 0)) / 2,
        ]),
      ),
    );
    expect(
      clusterPerturbationTheory(H, { ...settings, lattice: periodic, hopping: -1, momenta, interference })
        .values,
    ).toEqual(close(expected));
  }
});

test("complex hopping that flips spins gives a Rashba chain in a field", () => {
  const t = { uu: [-1, 0.2], dd: [-1, 0.2], ud: 0.4, du: -0.4 };
  const config = (boundary) => ({
    system: { site_type: "spinful_fermions", cluster_size: [3], system_boundary_conditions: [boundary] },
    unitcell: { atoms: [{ id: 0, Bz: 0.6 }], bonds: [{ id_from: 0, id_to: 0, translation: [1], t }] },
  });
  const system = latticeSystem(config("periodic"));
  const H = operator(latticeTerms(config("hard-wall")), {
    domain: electronSpace({ sites: 3, particles: 3 }),
  });
  const k = 2 * Math.PI * 0.17;
  const [centre, split] = [-2 * Math.cos(k) - 0.4 * Math.sin(k), Math.hypot(0.3, 0.8 * Math.sin(k))];
  const { values } = clusterPerturbationTheory(H, {
    ...settings,
    lattice: system.lattice,
    hopping: ({ cellBond }) => system.couplings[cellBond].t,
    momenta: [[0.17]],
  });
  expect(values).toEqual(
    close([curve([-1, 1].map((sign) => [centre + sign * split, (1 - (sign * 0.3) / split) / 2]))]),
  );
});

test("thermal averages of an XX chain are those of free fermions: exactly, and within typicality's error bars", () => {
  const space = spinSpace({ sites: 11 });
  const H = operator(
    heisenberg({
      lattice: lattice({ shape: "chain", size: [11], boundary: "open" }),
      Jxy: 1,
      Jz: 0,
      field: [0, 0, 0.3],
    }),
    { domain: space },
  );
  const temperatures = [2, 0.3, 0.8];
  const over = (value) =>
    temperatures.map((T) =>
      range(1, 11, 11).reduce((sum, n) => sum + value((Math.cos((Math.PI * n) / 12) - 0.3) / 2, T), 0),
    );
  const exact = {
    energies: over((half, T) => -half * Math.tanh(half / T)),
    heatCapacities: over((half, T) => (half / T / Math.cosh(half / T)) ** 2),
    freeEnergies: over((half, T) => -T * Math.log(2 * Math.cosh(half / T))),
    entropies: over((half, T) => Math.log(2 * Math.cosh(half / T)) - (half / T) * Math.tanh(half / T)),
    observables: [over((half, T) => -Math.tanh(half / T) / 2)],
  };
  const options = { temperatures, observables: [operator(spinZ(Array(11).fill(1)), { domain: space })] };
  expect(thermalAverages(H, options)).toMatchObject({
    method: "exact",
    ...Object.fromEntries(Object.entries(exact).map(([key, values]) => [key, close(values)])),
  });
  const scores = [1, 2, 3, 4, 5, 6].flatMap((seed) => {
    const run = thermalAverages(H, { ...options, method: "typicality", seed });
    return Object.keys(exact).flatMap((key) =>
      run[key].flat().map((value, at) => (value - exact[key].flat()[at]) / run.errors[key].flat()[at]),
    );
  });
  expect(Math.abs(Math.hypot(...scores) / Math.sqrt(scores.length) - 1)).toBeLessThan(0.4);
});
