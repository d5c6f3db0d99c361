import { isComplex, realPart } from "@manybody/core";
import { combine, lowestEigenpairs, norm, setThreadCount, threadCount } from "@manybody/linalg";
import { lowestWithTotalSpin, operator } from "@manybody/operators";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { allStates, randomIntegrals, twinLevels, twinMatrix } from "../../../tooling/test/electrons";
import { electronicOperator, electronicTerms, withTotalSpin } from "../src";

const close = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const modesOf = (state) =>
  ["up", "down"].flatMap((spin, side) =>
    state.flatMap((own, site) => (own === spin || own === "double" ? site + side * state.length : [])),
  );
const wavy = (length) => Float64Array.from({ length }, (_, at) => Math.sin(at * at + 1));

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
      expect(H.storage).toBe("direct");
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
  const expected = operator(electronicTerms(integrals), { domain: one.H.domain }).apply(wavy(one.H.shape[0]));
  expect(combine(expected, [expected, one.image], [1, -1])).toBeLessThan(1e-13 * norm(one.image));
});

const irreps = [0, 1, 2, 3, 1];
const m = [0, 1, -1, 1, -1];
const k = [0, 1, 2, 1, 0];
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

test("a total spin can be selected", () => {
  const integrals = randomIntegrals({ sites: 5 });
  const all = electronicOperator(integrals, { particles: 4 });
  const { values, totalSpins } = withTotalSpin(all, lowestEigenpairs(all, { count: 100 }));
  expect(lowestWithTotalSpin(all, { totalSpin: 1, count: 2 }).values).toEqual(
    close(values.filter((_, at) => totalSpins[at] === 1).slice(0, 2)),
  );
});
