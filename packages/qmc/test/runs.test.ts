import { electronicOperator, spinlessSpace, tV } from "@manybody/fermions";
import { hartreeFock, hubbard, rotateOrbitals } from "@manybody/integrals";
import { lattice } from "@manybody/lattice";
import { lowestEigenpairs } from "@manybody/linalg";
import { operator } from "@manybody/operators";
import { exchangeXY, heisenberg, spinSpace } from "@manybody/spins";
import { expect, onTestFinished, test } from "vitest";
import { applied, randomIntegrals } from "../../../tooling/test/electrons";
import { ccmc, fciqmc, qmcSystem, startSimulation, threadRanks } from "../src";
import { levelOf, randomSystem } from "./systems";

const chain = (sites, boundary) => lattice({ shape: "chain", size: [sites], boundary });
const deviation = ({ energy }, exact) => (energy.mean - exact) / energy.stdErr;

function expectAgreement(result, exact, largestError) {
  expect(result.energy.stdErr).toBeLessThan(largestError);
  expect(Math.abs(deviation(result, exact))).toBeLessThan(4);
}

const FIXED = { targetPopulation: 1000, initialPopulation: 600, reports: 500 };

test.each([
  ["real amplitudes", {}, {}],
  ["whole walkers", {}, { realAmplitudes: false }],
  ["complex integrals", { complex: true }, {}],
  ["complex whole walkers", { complex: true }, { realAmplitudes: false }],
  ["a complex core", { complex: true }, { core: { size: 15 } }],
  ["a core by level, and quasi-Newton steps", {}, { core: { level: 2 }, quasiNewton: true }],
  ["an unrestricted open shell", { spins: "unrestricted", particles: 3, twoSz: 1 }, { generator: "uniform" }],
  ["singles and doubles only", { level: 2, scale: 0.8 }, { level: 2, tuneDamping: true }],
  ["initiators", {}, { initiator: true, shiftDamping: 0.3, shiftForcing: "critical" }],
])("FCIQMC finds the lowest level with %s", (_, model, options) => {
  const { system, exact } = randomSystem({ scale: 0.5, ...model });
  expectAgreement(fciqmc(system, { ...FIXED, ...options }), exact, 0.02 * (system.referenceEnergy - exact));
});

test("spins, spinless fermions and electrons on sites have their exact energies", () => {
  const options = { targetPopulation: 2000, initialPopulation: 200, reports: 700 };
  const spins = {
    terms: heisenberg({ lattice: chain(8), Jz: 1.3, Jxy: 1, field: [0, 0, 0.2], staggeredField: 0.1 }),
    space: spinSpace({ sites: 8, twoSz: 2 }),
  };
  const spinless = {
    terms: tV({ lattice: chain(8), t: 1, V: 2 }),
    space: spinlessSpace({ sites: 8, particles: 4 }),
  };
  for (const [model, sector] of [
    [spins, { twoSz: 2 }],
    [spinless, { particles: 4 }],
  ])
    expectAgreement(
      fciqmc(qmcSystem(model, sector), options),
      lowestEigenpairs(operator(model.terms, { domain: model.space })).values[0],
      0.02,
    );
  const electrons = hubbard({ lattice: chain(4, "open"), t: 1, U: 4 });
  const system = qmcSystem(electrons);
  expect(system.reference).toEqual({ up: [0, 2], down: [1, 3] });
  expectAgreement(fciqmc(system, options), lowestEigenpairs(electronicOperator(electrons)).values[0], 0.02);
});

test("two magnons on 70 sites, in two words, have the energy of diagonalisation", () => {
  const model = {
    terms: heisenberg({ lattice: chain(70), Jz: -4, Jxy: 1 }),
    space: spinSpace({ sites: 70, twoSz: -66 }),
  };
  const { shift } = fciqmc(qmcSystem(model, { twoSz: -66, reference: { up: [63, 64] } }), {
    targetPopulation: 500,
    initialPopulation: 500,
    reports: 500,
  });
  expectAgreement(
    { energy: shift },
    lowestEigenpairs(operator(model.terms, { domain: model.space })).values[0],
    0.005,
  );
});

/** Solves ⟨excited|H − E|exp(T) reference⟩ = 0 with dense matrices. */
function twinCoupledCluster({ states, matrix }, level) {
  const [reference] = states;
  const index = new Map(states.map((modes, at) => [String(modes), at]));
  const excitors = states.flatMap((modes, at) => {
    if (at === 0 || levelOf(modes, reference) > level) return [];
    const moves = [
      ...modes.filter((mode) => !reference.includes(mode)).map((mode) => [mode, true]),
      ...reference.filter((mode) => !modes.includes(mode)).map((mode) => [mode, false]),
    ];
    const { sign } = applied(moves, reference);
    const entries = states.flatMap((own, from) => {
      const image = applied(moves, own);
      return image ? { from, to: index.get(String(image.list)), sign: sign * image.sign } : [];
    });
    return { at, entries, re: 0, im: 0 };
  });
  const zeros = () => states.map(() => [0, 0]);
  const addProduct = (into, [a, b], [c, d]) =>
    Object.assign(into, [into[0] + a * c - b * d, into[1] + a * d + b * c]);
  let energy = [0, 0];
  for (let iteration = 0; iteration < 80; iteration++) {
    let power = zeros().with(0, [1, 0]);
    const wave = power.map((own) => [...own]);
    for (let order = 1; order <= reference.length; order++) {
      const next = zeros();
      for (const { entries, re, im } of excitors)
        for (const { from, to, sign } of entries)
          addProduct(next[to], [(sign * re) / order, (sign * im) / order], power[from]);
      for (const [at, own] of next.entries()) addProduct(wave[at], [1, 0], own);
      power = next;
    }
    const row = (at) =>
      wave.reduce(
        (sum, own, column) => addProduct(sum, [matrix.re[at][column], matrix.im[at][column]], own),
        [0, 0],
      );
    energy = row(0);
    for (const excitor of excitors) {
      const [re, im] = addProduct(row(excitor.at), [-energy[0], -energy[1]], wave[excitor.at]);
      const step = 0.5 / (matrix.re[excitor.at][excitor.at] - energy[0]);
      Object.assign(excitor, { re: excitor.re - step * re, im: excitor.im - step * im });
    }
  }
  return energy[0];
}

const canonical = hartreeFock(hubbard({ lattice: chain(4, "open"), t: 1, U: 3 })).integrals();
// Mixing the frontier orbitals brings in singles, and with a phase makes the integrals complex.
const [cosine, sine] = [Math.cos(0.15), Math.sin(0.15)];
const mixed = rotateOrbitals(canonical, {
  re: [
    [1, 0, 0, 0],
    [0, cosine, 0, 0],
    [0, 0, cosine, 0],
    [0, 0, 0, 1],
  ],
  im: [
    [0, 0, 0, 0],
    [0, 0, sine, 0],
    [0, sine, 0, 0],
    [0, 0, 0, 0],
  ],
});

test.each([
  ["singles", 1, {}, {}],
  ["doubles", 2, { integrals: canonical }, {}],
  ["doubles, complex", 2, { integrals: mixed }, {}],
  [
    "doubles, with quasi-Newton steps and a core",
    2,
    { integrals: canonical },
    { quasiNewton: true, core: { size: 10 } },
  ],
  ["triples of five electrons", 3, { sites: 5, particles: 5, twoSz: 1, scale: 0.3 }, {}],
])("CCMC solves the coupled-cluster equations with %s", (_, level, model, options) => {
  const twin = randomSystem({ scale: 0.7, seed: 3, ...model });
  const exact = twinCoupledCluster(twin, level);
  const result = ccmc(twin.system, {
    level,
    referencePopulation: 1000,
    initialPopulation: 1000,
    reports: 400,
    ...options,
  });
  expectAgreement(result, exact, 0.01 * (twin.system.referenceEnergy - exact));
  // Configuration interaction at that level is far outside the error bar.
  if (level === 2)
    expect(
      Math.abs(deviation(result, randomSystem({ scale: 0.7, seed: 3, ...model, level }).exact)),
    ).toBeGreaterThan(8);
});

test("over 20 seeds, the errors scatter as the error bars claim", () => {
  const { system, exact } = randomSystem({ scale: 0.5 });
  const deviations = Array.from({ length: 20 }, (_, seed) =>
    deviation(fciqmc(system, { ...FIXED, targetPopulation: 500, initialPopulation: 400, seed }), exact),
  );
  const spread = Math.sqrt(deviations.reduce((sum, own) => sum + own ** 2, 0) / 20);
  // χ² with 20 degrees of freedom lies in this range 99 times in 100.
  expect(spread).toBeGreaterThan(0.61);
  expect(spread).toBeLessThan(1.42);
  expect(Math.abs(deviations.reduce((sum, own) => sum + own)) / Math.sqrt(20)).toBeLessThan(3);
});

test("with a target error a run chooses its own ways, and stops there", () => {
  const integrals = hartreeFock(hubbard({ lattice: chain(6, "open"), t: 1, U: 2 })).integrals();
  const result = fciqmc(qmcSystem(integrals), { targetError: 5e-4 });
  expect(result).toMatchObject({ converged: true, reliable: true, warnings: [] });
  expect(result.coreSize).toBeGreaterThan(0);
  expectAgreement(result, lowestEigenpairs(electronicOperator(integrals)).values[0], 5e-4);
  expect(fciqmc(qmcSystem(integrals), { targetError: 1e-9, reports: 20 }).converged).toBe(false);
});

test("a reference far above the ground state does not make the population run away", () => {
  const bonds = [...Array(9).keys()].flatMap((from) =>
    Array.from({ length: from }, (_, to) => ({ from, to })),
  );
  const model = { terms: exchangeXY(bonds).times(-2), space: spinSpace({ sites: 9, twoSz: 3 }) };
  const result = fciqmc(qmcSystem(model, { twoSz: 3 }), { reports: 200 });
  // The state is uniform over 84 determinants, each of which has 3 · 6 neighbours.
  expectAgreement(result, -18, 0.05);
  expect(Math.max(...result.reports.map(({ population }) => population))).toBeLessThan(1e6);
});

test("the chosen time step lets the top of a symmetric spectrum decay", () => {
  const model = { terms: exchangeXY(chain(6).bonds), space: spinSpace({ sites: 6, twoSz: 0 }) };
  const result = fciqmc(qmcSystem(model, { twoSz: 0 }), { reports: 300 });
  // Free fermions: the levels reach from −2 to 2.
  expect(4 * result.timeStep).toBeLessThan(1.8);
  expectAgreement(result, -2, 0.02);
});

test("a population below the plateau, and a time step that is too long, are warned of", () => {
  const system = qmcSystem(randomIntegrals({ sites: 8, scale: 0.4 }), { particles: 8 });
  const starved = fciqmc(system, {
    targetPopulation: 300,
    reports: 600,
  });
  expect([starved.reliable, starved.warnings[0]]).toEqual([false, expect.stringContaining("plateau")]);
  expect(
    fciqmc(system, { targetPopulation: 1e5, timeStep: 0.5, reports: 2, cycles: 2 }).warnings.join(),
  ).toContain("too long");
});

const course = ({ reports }) =>
  reports.map(({ population, determinants, shift, reference }) => [
    population,
    determinants,
    shift,
    reference,
  ]);

test.each([false, true])(
  "FCIQMC takes the same course on any ranks, and through a checkpoint (complex: %s)",
  async (complex) => {
    const [system, other] = [1, 2].map((seed) =>
      qmcSystem(randomIntegrals({ sites: 6, complex, seed }), { particles: 6 }),
    );
    // So many spawns that the outboxes overflow within a cycle.
    const options = {
      initialPopulation: 40_000,
      targetPopulation: 45_000,
      initiator: true,
      cycles: 2,
      core: { size: 30, start: 8 },
      seed: 5,
    };
    const [two, three] = [await threadRanks(2), await threadRanks(3)];
    onTestFinished(() => [two, three].map((ranks) => ranks.close()));
    const expected = course(fciqmc(system, { ...options, reports: 12 }));
    const first = startSimulation("fciqmc", system, { ...options, reports: 7, ranks: two });
    while (!first.isDone) first.step();
    expect(
      course(fciqmc(system, { ...options, reports: 5, ranks: three, resume: first.checkpoint() })),
    ).toEqual(expected);
    expect(course(fciqmc(system, { ...options, reports: 12, seed: 6 }))).not.toEqual(expected);
    expect(() =>
      fciqmc(other, {
        resume: first.checkpoint(),
      }),
    ).toThrow("another Hamiltonian");
  },
);

test("CCMC on two ranks repeats itself, and has the right energy", async () => {
  const twin = randomSystem({ scale: 0.7, seed: 3 });
  const ranks = await threadRanks(2);
  onTestFinished(() => ranks.close());
  const options = { referencePopulation: 3000, initialPopulation: 3000, ranks };
  const result = ccmc(twin.system, { ...options, reports: 120 });
  expectAgreement(result, twinCoupledCluster(twin, 2), 0.01);
  expect(course(ccmc(twin.system, { ...options, reports: 5 }))).toEqual(course(result).slice(0, 5));
});

test.each([
  [{ timeStep: -1 }, "timeStep: Give a positive number"],
  [{ core: { size: 5 }, realAmplitudes: false }, "real amplitudes"],
  [{ targetPopulation: 5, referencePopulation: 5 }, "not both"],
  [{ initialShift: -50, timeStep: 0.01, targetPopulation: 1e3 }, "died"],
])("%j is refused", (options, message) => {
  expect(() => fciqmc(randomSystem({}).system, options)).toThrow(message);
});
