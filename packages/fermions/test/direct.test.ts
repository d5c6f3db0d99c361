import { isComplex, realPart } from "@manybody/core";
import { combine, lowestEigenpairs, norm, setThreadCount, threadCount } from "@manybody/linalg";
import { lowestWithTotalSpin, operator, symmetrySector } from "@manybody/operators";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { allStates, randomIntegrals, twinLevels, twinMatrix } from "../../../tooling/test/electrons";
import {
  electronicOperator,
  electronicSpace,
  electronicTerms,
  planElectronicOperator,
  withTotalSpin,
} from "../src";

const close = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const modesOf = (state) =>
  ["up", "down"].flatMap((spin, side) =>
    state.flatMap((own, site) => (own === spin || own === "double" ? site + side * state.length : [])),
  );
const wavy = (length) => Float64Array.from({ length }, (_, at) => Math.sin(at * at + 1));

const irreps = [0, 1, 2, 3, 1];
const m = [0, 1, -1, 1, -1];
const k = [0, 1, 2, 1, 0];

function blasInUse(setting) {
  vi.stubEnv("MANYBODY_BLAS", setting);
  try {
    return electronicOperator(randomIntegrals({ sites: 4 }), { particles: 4 }).blas;
  } finally {
    vi.unstubAllEnvs();
  }
}

// CI installs OpenBLAS and sets this, so that the second round cannot be skipped there.
const withBlas = process.env.MANYBODY_TEST_BLAS || blasInUse("always");
describe.each(withBlas ? ["off", "always"] : ["off"])("with MANYBODY_BLAS=%s", (blas) => {
  beforeAll(() => vi.stubEnv("MANYBODY_BLAS", blas) && undefined);
  afterAll(() => vi.unstubAllEnvs() && undefined);

  test("the direct product is the twin's matrix: real, fourfold, complex and unrestricted", () => {
    const count = fc.integer({ min: 0, max: 4 });
    const options = fc.record({
      seed: fc.nat(),
      symmetry: fc.constantFrom(4, 8),
      complex: fc.boolean(),
      spins: fc.constantFrom("restricted", "unrestricted"),
    });
    fc.assert(
      fc.property(options, count, count, (own, up, down) => {
        const integrals = randomIntegrals({ sites: 4, ...own });
        const H = electronicOperator(integrals, { particles: up + down, twoSz: up - down });
        expect([H.storage, H.blas !== undefined]).toEqual(["direct", blas === "always"]);
        const twin = twinMatrix(
          integrals,
          Array.from({ length: H.shape[0] }, (_, at) => modesOf(H.domain.stateAt(at))),
        );
        const dense = H.toDense();
        expect([...realPart(dense).data]).toEqual(close(twin.re.flat()));
        if (isComplex(dense)) expect([...dense.im.data]).toEqual(close(twin.im.flat()));
        expect([...H.diagonal()]).toEqual(close(twin.re.map((row, at) => row[at])));
      }),
      { numRuns: 40 },
    );
  });

  test("with more holes than a tile and several chunks, it equals the compiled terms on any number of threads", () => {
    const before = threadCount();
    onTestFinished(() => setThreadCount(before));
    const integrals = randomIntegrals({ sites: 11 });
    const [one, three] = [1, 3].map((threads) => {
      setThreadCount(threads);
      const H = electronicOperator(integrals, { particles: 5, twoSz: -1 });
      return { H, image: H.apply(wavy(H.shape[0])) };
    });
    expect(three.image).toEqual(one.image);
    const expected = operator(electronicTerms(integrals), { domain: one.H.domain }).apply(
      wavy(one.H.shape[0]),
    );
    expect(combine(expected, [expected, one.image], [1, -1])).toBeLessThan(1e-13 * norm(one.image));
  });

  test.each([
    [
      "irrep",
      { orbitalIrreps: irreps },
      (p, q, r, s) => (irreps[p] ^ irreps[q] ^ irreps[r] ^ irreps[s]) === 0,
      [1, 2, 3, 4],
      (list) => 1 + list.reduce((total, mode) => total ^ irreps[mode % 5], 0),
    ],
    [
      "lz",
      { orbitalLz: m, symmetry: 4 },
      (p, q, r, s) => m[p] + m[q] === m[r] + m[s],
      [-4, 0, 1, 2],
      (list) => list.reduce((total, mode) => total + m[mode % 5], 0),
    ],
    [
      "momentum",
      { orbitalMomenta: k.map((own) => [own / 3]), complex: true },
      (p, q, r, s) => (k[p] + k[q] - k[r] - k[s]) % 3 === 0,
      [[0], [1 / 3], [2 / 3]],
      (list) => (list.reduce((total, mode) => total + k[mode % 5], 0) % 3) / 3,
    ],
  ])(
    "a sector of %s has the levels of the determinants with that label",
    (key, options, allows, labels, labelOf) => {
      const integrals = randomIntegrals({ sites: 5, allows, ...options });
      for (const label of labels) {
        const H = electronicOperator(integrals, { particles: 5, twoSz: 1, [key]: label });
        const states = allStates(5, 5, 1).filter((list) => String(labelOf(list)) === String(label));
        expect([H.storage, H.shape[0]]).toEqual(["direct", states.length]);
        const pairs = withTotalSpin(H, lowestEigenpairs(H, { count: states.length }));
        expect(pairs.values).toEqual(close(twinLevels(integrals, states)));
        // S² is built apart from the product, so this also checks the order of the states.
        expect(pairs.totalSpins).toHaveLength(states.length);
      }
    },
  );

  test("a spin flip halves the product, and leaves the matrix that the compiled terms have", () => {
    const allows = (p, q, r, s) => (irreps[p] ^ irreps[q] ^ irreps[r] ^ irreps[s]) === 0;
    const options = fc.record({ seed: fc.nat(), symmetry: fc.constantFrom(4, 8), complex: fc.boolean() });
    fc.assert(
      fc.property(
        options,
        fc.constantFrom(2, 4, 6),
        fc.constantFrom(1, -1),
        fc.constantFrom(undefined, 1, 2),
        (own, particles, parity, irrep) => {
          const integrals = randomIntegrals({
            sites: 5,
            ...own,
            ...(irrep && { allows, orbitalIrreps: irreps }),
          });
          const domain = symmetrySector(electronicSpace(integrals, { particles, irrep }), [
            { spinFlip: true, parity },
          ]);
          const H = planElectronicOperator(integrals, domain).build();
          expect(H.storage).toBe("direct");
          const expected = operator(electronicTerms(integrals), { domain }).apply(wavy(domain.dimension));
          expect(combine(expected, [expected, H.apply(wavy(domain.dimension))], [1, -1])).toBeLessThan(1e-11);
        },
      ),
      { numRuns: 30 },
    );
  });
});

test("Davidson's method finds the roots of every symmetry, and every member of a level", () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 6 }), fc.boolean(), (seed, count, complex) => {
      const labels = [0, 1, 2, 3, 4, 5];
      const allows = (p, q, r, s) => (labels[p] ^ labels[q] ^ labels[r] ^ labels[s]) === 0;
      const H = electronicOperator(randomIntegrals({ sites: 6, seed, complex, allows, scale: 3 }), {
        particles: 4,
      });
      const pairs = lowestEigenpairs(H, { count });
      expect([pairs.method, pairs.converged]).toEqual(["davidson", true]);
      expect(pairs.values).toEqual(close(lowestEigenpairs(H, { count, method: "dense" }).values));
    }),
    { numRuns: 15 },
  );
  const diagonal = Float64Array.from({ length: 300 }, (_, at) => Math.floor(at / 4));
  const flat = {
    shape: [300, 300],
    dtype: "real",
    diagonal: () => diagonal,
    apply: (x) => x.map((value, at) => value * diagonal[at]),
  };
  expect(lowestEigenpairs(flat, { count: 6 }).values).toEqual(close([0, 0, 0, 0, 1, 1]));
});

test.each([
  [4, 0, false],
  [6, 0, false],
  [4, 0, true],
  [4, 1, false],
])("among %i electrons the total spin %i can be selected (complex: %s)", (particles, totalSpin, complex) => {
  const all = electronicOperator(randomIntegrals({ sites: 6, complex }), { particles });
  const { values, totalSpins } = withTotalSpin(all, lowestEigenpairs(all, { count: 60, method: "dense" }));
  const found = lowestWithTotalSpin(all, { totalSpin, count: 3 });
  expect(found.converged).toBe(true);
  expect(found.values).toEqual(close(values.filter((_, at) => totalSpins[at] === totalSpin).slice(0, 3)));
});

test("a named BLAS that does not load is an error, once a product is large enough to want it", () => {
  vi.stubEnv("MANYBODY_BLAS", "libnothing.so");
  onTestFinished(() => vi.unstubAllEnvs() && undefined);
  expect(() => electronicOperator(randomIntegrals({ sites: 12 }), { particles: 12 })).toThrow(
    /names "libnothing.so".*"off"/,
  );
});
