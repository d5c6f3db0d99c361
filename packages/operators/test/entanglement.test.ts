import { hermitianEigenpairs, lowestEigenpairs } from "@manybody/linalg";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  correlationMatrix,
  entanglementEntropy,
  expectationValue,
  operator,
  particleTerms,
  reducedDensityMatrix,
  Terms,
} from "../src";
import { basisOf, generator, KINDS, makeSpace, plainMatrix } from "./twin";

const entropyOf = (weights) =>
  weights.reduce((total, weight) => (weight > 0 ? total - weight * Math.log(weight) : total), 0);

// Electrons with double occupancy order their modes otherwise than the density matrix; the next test covers them.
test.each(Object.keys(KINDS).filter((name) => name !== "electrons"))(
  "%s: the reduced density matrix gives every expectation value on its sites",
  (name) => {
    fc.assert(
      fc.property(fc.noBias(fc.nat()), (seed) => {
        const make = generator(seed);
        const space = make.space(name, KINDS[name].most);
        const state = make.state(space.dimension);
        const sites = [...Array(space.sites).keys()]
          .sort(() => make.random() - 0.5)
          .slice(0, 1 + make.integer(2));
        const rho = reducedDensityMatrix(state, space, sites);

        const small = makeSpace(name, sites.length);
        const terms = make.terms(small, 20, true);
        const onSites = new Terms(
          terms.monomials.map((part) => ({
            ...part,
            factors: part.factors.map((factor) => ({ ...factor, site: sites[factor.site] })),
          })),
        );
        const { re, im } = plainMatrix(terms, small);
        const { modes, states } = basisOf(small);
        const base = KINDS[name].kind === "spinful-fermions" ? 4 : KINDS[name].levels;
        const rows = states.map((occupations) =>
          modes.reduce(
            (row, { species, site }, at) =>
              row + occupations[at] * (species === "down" ? 2 : 1) * base ** (sites.length - 1 - site),
            0,
          ),
        );
        let trace = 0;
        for (const [a, row] of rows.entries()) {
          for (const [b, column] of rows.entries())
            trace +=
              rho.re.get(row, column) * re[b * rows.length + a] -
              rho.im.get(row, column) * im[b * rows.length + a];
        }
        expect(trace).toBeCloseTo(expectationValue(onSites, state, space).re, 10);
        expect(entanglementEntropy(state, space, sites)).toBeCloseTo(
          entropyOf(hermitianEigenpairs(rho, { vectors: 0 }).values),
          9,
        );
      }),
      { numRuns: 20 },
    );
  },
);

test.each([
  ["spinless", ["fermion"], { particles: 3 }],
  ["electrons", ["up", "down"], { particles: 6, twoSz: 0 }],
])(
  "free %s: the entropy of scattered sites follows from the correlation matrix (Peschel)",
  (name, species, numbers) => {
    const make = generator(3);
    const bonds = Array.from({ length: 12 }, (_, at) => ({
      from: at % 6,
      to: (at + 1 + (at >> 2)) % 6,
      value: { re: make.random(), im: make.random() },
    }));
    const space = makeSpace(name, 6, numbers);
    const [state] = lowestEigenpairs(
      operator(particleTerms(...species).hopping(bonds), { domain: space }),
    ).vectors;
    const { creation, annihilation } = particleTerms(species[0]);
    for (const sites of [
      [4, 1],
      [0, 5, 2],
      [0, 1, 3, 5],
    ]) {
      const correlations = correlationMatrix(
        (p, q) => creation(sites[p]).times(annihilation(sites[q])),
        state,
        space,
        sites.length,
      );
      const weights = hermitianEigenpairs(correlations).values.flatMap((n) => [n, 1 - n]);
      expect(entanglementEntropy(state, space, sites)).toBeCloseTo(species.length * entropyOf(weights), 7);
      // c†_p c_q moves an up electron to the first site, past a down electron if that site has one.
      const moves =
        name === "spinless"
          ? [[1, 2, 1]]
          : [
              [1, 4, 1],
              [3, 6, 1],
              [9, 12, -1],
              [11, 14, -1],
            ];
      for (const [part, matrix] of Object.entries(reducedDensityMatrix(state, space, sites.slice(0, 2)))) {
        expect(moves.reduce((total, [from, to, sign]) => total + sign * matrix.get(from, to), 0)).toBeCloseTo(
          correlations[part].get(0, 1),
          8,
        );
      }
    }
  },
);
