import fc from "fast-check";
import { expect, test } from "vitest";
import { orbitalExponent, overlapMatrix, slaterOverlap } from "../src";

/** The overlap by Simpson's rule in prolate spheroidal coordinates, from the orbitals themselves. */
function quadrature(kind, distance, a, b) {
  const steps = 400;
  const reach = 100 / (distance * (a + b));
  const weight = (i) => (i === 0 || i === steps ? 1 : i % 2 ? 4 : 2) / (3 * steps);
  let sum = 0;
  for (let i = 0; i <= steps; i++) {
    for (let j = 0; j <= steps; j++) {
      const [mu, nu] = [1 + (reach * i) / steps, (2 * j) / steps - 1];
      const radial = Math.exp((-distance * (a * (mu + nu) + b * (mu - nu))) / 2);
      const axial = (distance / 2) ** 2 * (mu * mu - 1) * (1 - nu * nu);
      const product = kind === "sigma" ? 2 * (a * b) ** 1.5 * radial : (a * b) ** 2.5 * axial * radial;
      sum += weight(i) * weight(j) * product * (mu * mu - nu * nu);
    }
  }
  return sum * 2 * reach * (distance / 2) ** 3;
}

test("overlaps equal a numerical integration", () => {
  const tenths = (min, max) => fc.integer({ min, max }).map((n) => n / 10);
  fc.assert(
    fc.property(fc.constantFrom("sigma", "pi"), tenths(10, 60), tenths(3, 25), tenths(3, 25), (...args) => {
      expect(slaterOverlap(...args) / quadrature(...args)).toBeCloseTo(1, 4);
    }),
    { numRuns: 25 },
  );
});

test.each([0, 1e-12, 1e-7])("exponents that differ by %s give the closed forms of equal ones", (gap) => {
  const p = 2.6 * 1.3;
  const pair = [1.3 - gap, 1.3 + gap];
  expect(slaterOverlap("sigma", 2.6, ...pair)).toBeCloseTo(Math.exp(-p) * (1 + p + p ** 2 / 3), 13);
  expect(slaterOverlap("pi", 2.6, ...pair)).toBeCloseTo(
    Math.exp(-p) * (1 + p + 0.4 * p ** 2 + p ** 3 / 15),
    13,
  );
});

test("the limits are 1 at no distance and 0 far away", () => {
  expect(
    [0, 1e-6, 400, 1e9].map((distance) => Math.round(slaterOverlap("pi", distance, 1, 1) * 1e9)),
  ).toEqual([1e9, 1e9, 0, 0]);
});

test("Slater's rules give the textbook exponents", () => {
  const known = { H: 1, He: 1.7, C: 1.625, N: 1.95, O: 2.275, Cl: 6.1 / 3, Fe: 3.75 / 3.7, Br: 7.6 / 3.7 };
  for (const [symbol, exponent] of Object.entries(known))
    expect(orbitalExponent(symbol, "slater")).toBeCloseTo(exponent, 12);
});

test("benzene's π overlap with Slater's exponents is the familiar 0.25", () => {
  const matrix = overlapMatrix({
    connectivity: [["C1", "C2", 1.39, "pi"]],
    exponents: "slater",
    units: { length: "angstrom" },
  });
  expect([...matrix.data].map((value) => value.toFixed(2))).toEqual(["1.00", "0.25", "0.25", "1.00"]);
});
