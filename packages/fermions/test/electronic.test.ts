import { integralsBuilder, seededRandom, withSymmetry } from "@manybody/core";
import { hubbard, huckel, toSpatialBasis, toSpinOrbitalBasis } from "@manybody/integrals";
import { lattice } from "@manybody/lattice";
import { hermitianEigenpairs, lowestEigenpairs } from "@manybody/linalg";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { electronicOperator, electronicSector, electronSpace, withTotalSpin } from "../src";

function randomIntegrals(seed, orbitals, symmetry, complex, basis) {
  const random = seededRandom(seed);
  const index = () => Math.floor(random() * orbitals);
  const builder = integralsBuilder({ orbitals, symmetry, basis });
  for (let entry = 0; entry < 25; entry++) {
    const [p, q, r, s] = [index(), index(), index(), index()];
    const [re, im] = [random() - 0.5, complex ? random() - 0.5 : 0];
    builder.addOneBody(p, q, re, im);
    builder.addOneBody(q, p, re, -im);
    builder.addTwoBody(p, q, r, s, random() - 0.5, (p === r && q === s) || (p === s && q === r) ? 0 : im);
  }
  return builder.build({ constant: random() });
}

/** The Hamiltonian from its definition, on bit masks: all up orbitals, then all down. */
function plainMatrix(integrals, space) {
  const { sites, dimension } = space;
  const masks = Array.from({ length: dimension }, (_, index) =>
    space
      .stateAt(index)
      .reduce(
        (mask, state, site) =>
          mask | ({ empty: 0, up: 1, down: 1 << sites, double: 1 + (1 << sites) }[state] << site),
        0,
      ),
  );
  const [re, im] = [0, 1].map(() => new Float64Array(dimension ** 2));
  function add(creators, annihilators, real, imaginary) {
    masks.forEach((start, column) => {
      let [mask, sign] = [start, 1];
      for (const [orbital, filled] of [
        ...creators.map((p) => [p, 0]),
        ...annihilators.map((p) => [p, 1]),
      ].reverse()) {
        if (((mask >> orbital) & 1) !== filled) return;
        for (let below = 0; below < orbital; below++) if ((mask >> below) & 1) sign = -sign;
        mask ^= 1 << orbital;
      }
      re[masks.indexOf(mask) * dimension + column] += sign * real;
      im[masks.indexOf(mask) * dimension + column] += sign * imaginary;
    });
  }
  const spins = integrals.basis === "spatial" ? [0, sites] : [0];
  add([], [], integrals.constant, 0);
  for (const a of spins) {
    integrals.oneBody.forEach((p, q, x, y) => void add([p + a], [q + a], x, y));
    for (const b of spins)
      integrals.twoBody.forEach((p, q, r, s, x, y) => void add([p + a, q + b], [s + b, r + a], x / 2, y / 2));
  }
  return { re, im };
}

function expectMatrix(operator, { re, im }) {
  const dense = operator.toDense();
  const error = re.reduce(
    (most, value, at) =>
      Math.max(most, Math.hypot(value - (dense.re ?? dense).data[at], im[at] - (dense.im?.data[at] ?? 0))),
    0,
  );
  expect(error).toBeLessThan(1e-12);
}

const sectors = fc
  .integer({ min: 1, max: 4 })
  .chain((sites) => fc.tuple(fc.constant(sites), fc.nat(sites), fc.nat(sites)));

test("every basis and every permutational symmetry gives the matrix of the definition", () => {
  fc.assert(
    fc.property(
      fc.nat(),
      sectors,
      fc.constantFrom([8, false], [4, false], [4, true]),
      (seed, [sites, up, down], [symmetry, complex]) => {
        const integrals = randomIntegrals(seed, sites, symmetry, complex);
        const sector = { particles: up + down, twoSz: up - down };
        const expected = plainMatrix(integrals, electronSpace({ sites, ...sector }));
        for (const stored of [1, 2, 4, 8].filter((lower) => lower <= symmetry)) {
          const spatial = withSymmetry(integrals, stored);
          const spinOrbital = toSpinOrbitalBasis(spatial);
          for (const form of [
            spatial,
            spinOrbital,
            withSymmetry(spinOrbital, symmetry),
            toSpatialBasis(spinOrbital),
          ]) {
            expectMatrix(electronicOperator(form, sector), expected);
          }
        }
      },
    ),
    { numRuns: 30 },
  );
});

test("spin-orbital integrals that flip spins leave twoSz free, and have no spatial form", () => {
  fc.assert(
    fc.property(fc.nat(), fc.nat(6), (seed, particles) => {
      const integrals = randomIntegrals(seed, 6, 4, true, "spin-orbital");
      expect(electronicSector(integrals, { particles })).toEqual({ particles });
      expectMatrix(
        electronicOperator(integrals, { particles }),
        plainMatrix(integrals, electronSpace({ sites: 3, particles })),
      );
      expect(() => electronicOperator(integrals, { particles: 3, twoSz: 1 })).toThrow(/changes twoSz/);
      expect(() => toSpatialBasis(integrals)).toThrow(/depends on spin/);
    }),
    { numRuns: 15 },
  );
});

test("antisymmetrised spin orbitals convert back, and unequal spins can be averaged", () => {
  const spatial = randomIntegrals(3, 3, 8, false);
  const builder = integralsBuilder({ orbitals: 6, basis: "spin-orbital" });
  toSpinOrbitalBasis(spatial).twoBody.forEach((p, q, r, s, value) => {
    builder.addTwoBody(p, q, r, s, value / 2);
    builder.addTwoBody(p, q, s, r, -value / 2);
  });
  const { twoBody } = toSpatialBasis(builder.build());
  spatial.twoBody.forEach((p, q, r, s, value) => void expect(twoBody.get(p, q, r, s)).toBeCloseTo(value, 13));
  builder.setOneBody(0, 0, 1);
  expect(toSpatialBasis(builder.build(), { average: true }).oneBody.get(0, 0)).toBe(0.5);
});

const chain = (sites, boundary) => lattice({ shape: "chain", size: [sites], boundary });

describe("closed forms", () => {
  test("the Hubbard dimer", () => {
    const H = electronicOperator(hubbard({ lattice: chain(2, "open"), t: 1, U: 3 }));
    const { values, totalSpins } = withTotalSpin(H, lowestEigenpairs(H, { count: 4 }));
    [-1, 0, 3, 4].forEach((value, i) => void expect(values[i]).toBeCloseTo(value, 12));
    expect(totalSpins).toEqual([0, 1, 0, 0]);
  });

  test.each([
    [40, 2, 1],
    [70, 1, 1],
    [200, 0, 2],
    [200, 200, 199],
  ])("free electrons on %i sites, %i up and %i down", (sites, up, down) => {
    const H = electronicOperator(huckel({ lattice: chain(sites, "open"), t: 1 }), {
      particles: up + down,
      twoSz: up - down,
    });
    const filled = (count) =>
      Array.from({ length: count }, (_, k) => -2 * Math.cos(((k + 1) * Math.PI) / (sites + 1))).reduce(
        (a, b) => a + b,
        0,
      );
    expect(lowestEigenpairs(H).values[0]).toBeCloseTo(filled(up) + filled(down), 9);
  });
});

describe("total spin", () => {
  test.each([
    [0, 1],
    [4, 1],
    [4, 0],
  ])("with U = %i and t = %i, each state has a spin that its multiplet confirms", (U, t) => {
    const integrals = hubbard({ lattice: chain(6, "periodic"), t, U });
    const spectrum = (twoSz) =>
      hermitianEigenpairs(electronicOperator(integrals, { twoSz }).toDense(), { vectors: 0 }).values;
    const byTwoSz = [0, 2, 4, 6].map(spectrum);
    const H = electronicOperator(integrals);
    for (const [count, method] of [
      [4, "lanczos"],
      [12, "lanczos"],
      [25, "dense"],
    ]) {
      const { values, totalSpins, spinSquared, converged } = withTotalSpin(
        H,
        lowestEigenpairs(H, { count, method }),
      );
      expect(converged).toBe(true);
      values.forEach((value, i) => {
        expect(value).toBeCloseTo(byTwoSz[0][i], 9);
        const spin = totalSpins[i];
        expect(spinSquared[i]).toBeCloseTo(spin * (spin + 1), 5);
        // A level has as many states of spin S as it has more states with Sz = S than with Sz = S + 1.
        const members = (list = []) => list.filter((other) => Math.abs(other - value) < 1e-8).length;
        expect(members(values.filter((_, j) => totalSpins[j] === spin))).toBeLessThanOrEqual(
          members(byTwoSz[spin]) - members(byTwoSz[spin + 1]),
        );
      });
    }
  });

  test("half-integer spins are found with any twoSz", () => {
    const integrals = hubbard({ lattice: chain(3, "open"), t: 1, U: 8 });
    for (const [twoSz, spins] of [
      [1, [0.5, 0.5, 1.5]],
      [-1, [0.5, 0.5, 1.5]],
      [-3, [1.5]],
    ]) {
      const H = electronicOperator(integrals, { twoSz });
      expect(withTotalSpin(H, lowestEigenpairs(H, { count: spins.length })).totalSpins).toEqual(spins);
    }
  });

  test("a Hamiltonian that does not conserve it gets ⟨S²⟩ alone", () => {
    const builder = integralsBuilder({ orbitals: 4, basis: "spin-orbital" });
    builder.setOneBody(0, 0, -1);
    builder.setOneBody(3, 3, -1);
    const H = electronicOperator(builder.build({ electrons: 2 }));
    const { totalSpins, spinSquared } = withTotalSpin(H, lowestEigenpairs(H));
    expect(totalSpins).toBeUndefined();
    expect(spinSquared[0]).toBeCloseTo(1, 12);
  });
});

test.each([
  [{ particles: 6, twoSz: 1 }, /^twoSz: .*6 electrons on 6 sites.* from -6 to 6, in steps of 2/],
  [{ particles: 11, twoSz: 3 }, /from -1 to 1/],
  [{ particles: 13 }, /^particles: .*from 0 to 12/],
  [{ particles: 1.5 }, /whole/],
])("the sector %j is refused", (sector, message) => {
  expect(() => electronSpace({ sites: 6, ...sector })).toThrow(message);
});

test("a space that is far too large knows its dimension, and refuses to be built", () => {
  const integrals = hubbard({ lattice: chain(24, "periodic"), t: 1, U: 4 });
  expect(electronSpace({ sites: 24, particles: 24, twoSz: 0 }).dimension).toBe(2_704_156 ** 2);
  expect(() => electronicOperator(integrals)).toThrow(expect.objectContaining({ name: "LimitError" }));
});
