import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  anticommutator,
  commutator,
  conservedNumbers,
  isHermitian,
  normalOrdered,
  operator,
  particleSpace,
  productState,
  restrictSpace,
  simplified,
  tensorProduct,
  unionOf,
} from "../src";
import { evaluateExpression, parseTerms } from "../src/text";
import { basisOf, expectClose, generator, KINDS, makeSpace, plainMatrix } from "./twin";

const seeds = fc.noBias(fc.nat());
const text = (source, particles = "spins") => parseTerms(source, { particles });

function expectTwin(terms, domain, codomain) {
  const expected = plainMatrix(terms, domain, codomain);
  for (const storage of ["kronecker", "sparse"]) {
    expectClose(operator(terms, { domain, codomain, project: true, storage }).toDense(), expected);
  }
  expectClose(
    operator(terms, { domain, codomain, project: true }).adjoint().toDense(),
    plainMatrix(terms.adjoint(), codomain, domain),
  );
}

describe.each(Object.keys(KINDS))("%s", (name) => {
  const withSites = (check) =>
    fc.assert(
      fc.property(seeds, (seed) => {
        const make = generator(seed);
        check(make, 1 + make.integer(KINDS[name].most));
      }),
      { numRuns: 40 },
    );

  test("every kernel equals the Jordan-Wigner twin, between any two sectors", () => {
    withSites((make, sites) => {
      const domain = make.space(name, sites);
      expectTwin(
        make.terms(domain, 25, make.random() < 0.5),
        domain,
        make.random() < 0.5 ? domain : make.space(name, sites),
      );
    });
  });

  test("a term is refused if it leaves the space, and a plain product only then", () => {
    withSites((make, sites) => {
      const [domain, whole] = [make.space(name, sites), makeSpace(name, sites)];
      for (let round = 0; round < 5; round++) {
        const terms = make.terms(domain, 1, false, 4);
        const weight = ({ re }) => re.reduce((total, value) => total + value ** 2, 0);
        const leaves = weight(plainMatrix(terms, domain, whole)) > weight(plainMatrix(terms, domain)) + 1e-12;
        const attempt = expect(() => operator(terms, { domain }));
        // Sᶻ and repeated modes expand into sums, which are judged one summand at a time.
        const { factors } = terms.monomials[0];
        const isPlain =
          new Set(factors.filter(({ action }) => action !== "z").map(({ species, site }) => species + site))
            .size === factors.length;
        if (leaves) attempt.toThrow(/leaves the space/);
        else if (isPlain) attempt.not.toThrow();
      }
    });
  });

  test("ordering, simplifying and printing keep the operator, and Hermiticity is recognised", () => {
    withSites((make, sites) => {
      const space = makeSpace(name, Math.min(sites, 3));
      const terms = make.terms(space, 6, true, 7);
      const expected = plainMatrix(terms, space);
      for (const same of [
        normalOrdered(terms),
        simplified(terms, space),
        text(`${terms}`, KINDS[name].kind),
      ]) {
        expectClose(plainMatrix(same, space), expected, 1e-9);
      }
      const difference = plainMatrix(terms.minus(terms.adjoint()), space);
      expect(isHermitian(terms, space)).toBe(
        [...difference.re, ...difference.im].every((value) => Math.abs(value) < 1e-9),
      );
      expect(isHermitian(terms.plus(simplified(terms.adjoint(), space)), space)).toBe(true);
    });
  });

  test("states and indices are each other's inverse, and the dimension counts them", () => {
    withSites((make, sites) => {
      const [space, whole] = [make.space(name, sites), makeSpace(name, sites)];
      const indices = Array.from({ length: whole.dimension }, (_, index) =>
        space.indexOf(whole.stateAt(index)),
      );
      expect(indices.filter((index) => index >= 0).sort((a, b) => a - b)).toEqual([
        ...Array(space.dimension).keys(),
      ]);
      indices.forEach(
        (index, at) => void (index < 0 || expect(space.stateAt(index)).toEqual(whole.stateAt(at))),
      );
    });
  });
});

test("tensor products and unions of different particles equal the twin", () => {
  fc.assert(
    fc.property(seeds, (seed) => {
      const make = generator(seed);
      const factors = Array.from({ length: 2 + make.integer(2) }, () => [
        make.pick(Object.keys(KINDS)),
        1 + make.integer(2),
      ]);
      const [first, second] = [0, 1].map(() =>
        tensorProduct(...factors.map(([name, sites]) => make.space(name, sites))),
      );
      const union = unionOf(first, second);
      fc.pre(union.dimension < 200);
      expect(union.dimension).toBe(
        new Set([first, second].flatMap((space) => basisOf(space).states.map(String))).size,
      );
      expectTwin(make.terms(union, 30, true), first, union);
    }),
  );
});

test("sites of unequal size, and 70 modes, equal the twin", () => {
  const make = generator(1);
  const spaces = [
    particleSpace({ kind: "bosons", levels: [1, 6, 2, 4] }, { particles: 4 }),
    particleSpace({ kind: "spins", levels: [2, 5, 3, 2] }, { twoSz: 0, modTwoSz: 4 }),
    makeSpace("spinless", 70, { particles: [0, 1, 69] }),
    makeSpace("electrons", 40, { particles: 1 }),
  ];
  for (const space of spaces) expectTwin(make.terms(space, 400, true), space, space);
});

test("shifted copies keep the rule of their space", () => {
  expect(
    makeSpace("spinless", 5, { particles: 0, modParticles: 2 }).shifted({ particles: -1 }).dimension,
  ).toBe(16);
  expect(
    makeSpace("electrons", 4, { particles: 4, twoSz: 0 }).shifted({ particles: 1, twoSz: 1 }).dimension,
  ).toBe(24);
  const vacuum = makeSpace("bosons", 2, { particles: 0 });
  expect(
    operator(text("b(0)", "bosons"), { domain: vacuum, codomain: vacuum.shifted({ particles: -1 }) }).shape,
  ).toEqual([0, 1]);
  const kondo = restrictSpace(tensorProduct(makeSpace("spin 1/2", 1), makeSpace("electrons", 2)), {
    particles: 1,
    twoSz: 0,
  });
  expect([kondo.dimension, kondo.shifted([{ twoSz: 2 }, {}]).dimension]).toEqual([4, 2]);
  expect(productState(kondo, ["up", "empty", "down"]).reduce((a, b) => a + b)).toBe(1);
});

test("commutators follow the algebras", () => {
  const bracket = (make, a, b, particles) => `${make(text(a, particles), text(b, particles))}`;
  expect(bracket(commutator, "Sx(0)", "Sy(0)")).toBe("1*i*Sz(0)");
  expect(bracket(commutator, "Sx(0)", "Sy(1)")).toBe("0");
  expect(bracket(commutator, "b(0)^2", "bdag(0)", "bosons")).toBe("2*b(0)");
  expect(bracket(anticommutator, "c(1,up)", "cdag(1,up) + cdag(1,down)", "spinful-fermions")).toBe("1");
  expect(`${normalOrdered(text("c(0)*c(2)*cdag(3)*cdag(1)", "spinless-fermions"))}`).toBe(
    "cdag(1)*cdag(3)*c(2)*c(0)",
  );
});

test("terms that cancel, or vanish for this spin, do not count as leaving the space", () => {
  const [half, one] = [makeSpace("spin 1/2", 2), makeSpace("spin 1", 2)];
  expect(
    [half, one].map((space) => conservedNumbers(text("Sx(0)^2 + Sx(0)*Sx(1) + Sy(0)*Sy(1)"), space).twoSz),
  ).toEqual([true, false]);
  expect(() => operator(text("Sz(0) + Sp(1)"), { domain: makeSpace("spin 1/2", 2, { twoSz: 0 }) })).toThrow(
    /term Sp\(1\) changes twoSz by 2/,
  );
  expect(() => operator(text("Sp(0)*Sm(1)"), { domain: half, hermitian: true })).toThrow(
    /not Hermitian.*Sp\(0\)\*Sm\(1\)/,
  );
  expect(() => operator(text("Sz(2)"), { domain: half })).toThrow(
    /names site 2, but the sites run from 0 to 1/,
  );
});

describe("text", () => {
  test("arithmetic follows the usual precedence, and long sums are fine", () => {
    expect(evaluateExpression("-2^2 + 12/2/3 - 1 - U**2", { U: 3 })).toBe(-12);
    expect(
      parseTerms("exp(i*pi/2)*0.5i*n(L-1)/2", { particles: "bosons", parameters: { L: 4 } }).monomials[0].re,
    ).toBe(-0.25);
    expect(text(Array(20_000).fill("Sz(0)").join(" + ")).monomials).toHaveLength(20_000);
  });

  test.each([
    ["c(0)", "spinful-fermions", /need a spin/],
    ["c(0,up)", "spinless-fermions", /only a site/],
    ["c(0)", "spins", /These particles have Sx/],
    ["Sz(0.5)", "spins", /whole number/],
    ["Sz(0) Sz(1)", "spins", /each product with \*/],
    ["1/Sz(0)", "spins", /divisor must be a number/],
    ["Sz(0)^-1", "spins", /whole number from 0/],
    ["exp(Sz(0))", "spins", /must be a number/],
    ["Sz(0)/0", "spins", /finite/],
    ["import(1)", "spins", /not a function/],
    [Array(5000).fill("2").join("*"), "spins", /factors/],
  ])("case %# is refused", (source, particles, message) => {
    expect(() => text(source, particles)).toThrow(message);
  });
});
