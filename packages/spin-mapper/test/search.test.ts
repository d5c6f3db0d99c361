import { matrixRows, seededRandom, tensor } from "@manybody/core";
import { electronicOperator, number, onSiteInteraction } from "@manybody/fermions";
import { hubbard, rotateOrbitals } from "@manybody/integrals";
import { hermitianEigenpairs, lowestEigenpairs } from "@manybody/linalg";
import { expectationValue } from "@manybody/operators";
import { expect, test } from "vitest";
import { randomIntegrals } from "../../../tooling/test/electrons";
import { densityMatricesOf, findSpinOrbitals, localParities, optimizeParities } from "../src";

const close = (values, digits = 7) => values.map((value) => expect.closeTo(value, digits));

function groundState(integrals, sector) {
  const H = electronicOperator(integrals, sector);
  return { space: H.domain, coefficients: lowestEigenpairs(H).vectors[0] };
}

function measuredParities({ space, coefficients }) {
  return Array.from(
    { length: space.sites },
    (_, site) =>
      expectationValue(
        onSiteInteraction(site).times(4).minus(number(site, "both").times(2)).plus(1),
        coefficients,
        space,
      ).re,
  );
}

function randomRotation(size, seed) {
  const random = seededRandom(seed);
  const half = Array.from({ length: size }, () => Array.from({ length: size }, () => random() - 0.5));
  return hermitianEigenpairs(half.map((row, p) => row.map((value, q) => value + half[q][p]))).vectors.map(
    (vector) => [...vector],
  );
}

test.each([{}, { complex: true }, { spins: "unrestricted" }])(
  "the parities found are those measured in the orbitals found: %j",
  (kind) => {
    const [integrals, sector] = [
      randomIntegrals({ sites: 4, scale: 1, ...kind }),
      { particles: 5, twoSz: 1 },
    ];
    const densities = densityMatricesOf(groundState(integrals, sector));
    const start = localParities(densities);
    expect(start).toEqual(close(measuredParities(groundState(integrals, sector))));
    for (const options of [{}, { target: "maximum" }, { target: "extremum", fast: true }, { frozen: [2] }]) {
      const { parities, rotation } = optimizeParities(densities, options);
      expect(parities).toEqual(
        close(
          measuredParities(
            groundState(
              rotateOrbitals(integrals, kind.spins ? { up: rotation, down: rotation } : rotation),
              sector,
            ),
          ),
        ),
      );
      if (options.target === "maximum") expect(parities[3]).toBeGreaterThan(Math.max(...start));
      if (!options.target) expect(parities[0]).toBeLessThan(Math.min(...start));
      if (options.frozen) expect(matrixRows(rotation)[2]).toContain(1);
    }
  },
);

test.each([1, 2, 3, 4, 5])(
  "two spins among full and empty orbitals are found from the random basis %i",
  (seed) => {
    const adjacency = [0, 1, 2, 3, 4, 5].map((p) =>
      [0, 1, 2, 3, 4, 5].map((q) => Number(Math.abs(p - q) === 1)),
    );
    const integrals = hubbard({
      adjacency,
      alpha: [-3, -6, -6, 2, -2, 3],
      beta: -0.5,
      U: [0, 12, 12, 0, 0, 0],
    });
    const found = (own) => findSpinOrbitals(densityMatricesOf(groundState(own, { particles: 6 })));
    const [plain, turned] = [found(integrals), found(rotateOrbitals(integrals, randomRotation(6, seed)))];
    expect([turned.spinOrbitals, turned.converged]).toEqual([[0, 1], true]);
    expect(turned.parities.slice(0, 2)).toEqual(close(plain.parities.slice(0, 2), 4));
  },
);

// A closed shell of two orbitals among three, summed over spin.
const gamma = [
  [2, 0, 0],
  [0, 1, 1],
  [0, 1, 1],
];
const make = (entry) =>
  tensor(
    [3, 3, 3, 3],
    Float64Array.from({ length: 81 }, (_, at) =>
      entry(...[27, 9, 3, 1].map((stride) => Math.floor(at / stride) % 3)),
    ),
  );
const right = (p, q, r, s) => gamma[p][r] * gamma[q][s] - (gamma[p][s] * gamma[q][r]) / 2;

test.each([
  ["chemists' order", gamma, make((p, q, r, s) => right(p, r, q, s))],
  ["last two axes", gamma, make((p, q, r, s) => right(p, q, s, r))],
  ["each pair once", gamma, make((...all) => right(...all) / 2)],
  ["trace 1", gamma, make((...all) => right(...all) / 12)],
  ["Give it as upDown", gamma, make((p, q, r, s) => (gamma[p][r] * gamma[q][s]) / 4)],
  ["that of one spin", gamma.map((row) => row.map((value) => value / 2)), make(right)],
  ["over spin orbitals", gamma, tensor([6, 6, 6, 6])],
])("density matrices of another convention are told by it: %s", (message, oneBody, twoBody) => {
  expect(localParities({ oneBody: gamma, twoBody: make(right) })).toEqual(close([1, 0, 0]));
  expect(() => localParities({ oneBody, twoBody })).toThrow(message);
});
