import { electronicOperator } from "@manybody/fermions";
import { lattice } from "@manybody/lattice";
import { hermitianEigenpairs, lowestEigenpairs } from "@manybody/linalg";
import { expect, test } from "vitest";
import {
  exchange,
  heisenberg,
  operator,
  pairIntegrals,
  richardsonGaudin,
  spinSpace,
  spinX,
  spinY,
} from "../src";

const near = (values) => values.map((value) => expect.closeTo(value, 10));
const ring = lattice({ shape: "chain", size: [5] });

test("two unequal spins couple to J [S(S + 1) − s₁(s₁ + 1) − s₂(s₂ + 1)] / 2, from a bond or a matrix", () => {
  const domain = spinSpace({ sites: 2, spin: [0.5, 2], twoSz: 1 });
  for (const couplings of [
    [{ from: 0, to: 1, value: 2 }],
    [
      [0, 1],
      [1, 0],
    ],
  ]) {
    expect(lowestEigenpairs(operator(exchange(couplings), { domain }), { count: 2 }).values).toEqual(
      near([-3, 2]),
    );
  }
});

test("Sʸ has its textbook matrix, with m ascending", () => {
  expect([...operator(spinY(0), { domain: spinSpace({ sites: 1 }) }).toDense().im.data]).toEqual([
    0, 0.5, -0.5, 0,
  ]);
});

test.each([
  ["XXZ", heisenberg({ lattice: ring, Jz: 0.6, Jxy: -1.3, field: [0, 0, 0.2] })],
  ["Ising", heisenberg({ lattice: ring, J: 1, Jxy: 0 })],
  ["Richardson-Gaudin", richardsonGaudin({ mu: [0, 1, 2, 3, 5], J: -0.4 })],
])("the pair integrals of %s have its spectrum among the paired determinants", (_, terms) => {
  const integrals = pairIntegrals(terms, spinSpace({ sites: 5 }));
  for (const twoSz of [-1, 3]) {
    const H = electronicOperator(integrals, { particles: 5 + twoSz, twoSz: 0 });
    const dense = H.toDense();
    const paired = [...Array(H.shape[0]).keys()].filter((index) =>
      H.domain.stateAt(index).every((site) => site === "empty" || site === "double"),
    );
    const spins = hermitianEigenpairs(
      operator(terms, { domain: spinSpace({ sites: 5, twoSz }) }).toDense(),
    ).values;
    expect(
      hermitianEigenpairs(paired.map((row) => paired.map((column) => dense.get(row, column)))).values,
    ).toEqual(near(spins));
  }
});

test("what has no pair integrals is refused", () => {
  expect(() => pairIntegrals(spinX(0), spinSpace({ sites: 1 }))).toThrow(
    /term 0.5\*Sp\(0\) has no pair integral/,
  );
  expect(() => spinSpace({ sites: 1, spin: 0.3 })).toThrow(/multiple of 0.5/);
});
