import { tensor } from "@manybody/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  asOperator,
  blockKronecker,
  combine,
  csrFromDense,
  csrFromEntries,
  diagonalOperator,
  expectation,
  innerProduct,
  kroneckerProduct,
  kroneckerSum,
  operatorSum,
} from "../src";
import * as twin from "./dense-twin";

function userOperator(matrix, complex, style) {
  const product = (x) => twin.toVector(twin.multiply(matrix, twin.pairs(x)), complex);
  const operator = {
    shape: [matrix.length, matrix[0].length],
    dtype: complex ? "complex" : "real",
    apply(x) {
      expect("im" in x).toBe(complex);
      return product(x);
    },
    adjoint: () => userOperator(twin.adjoint(matrix), complex, style),
  };
  if (style === "adds") operator.applyAdd = (x, out, factor) => combine(out, [out, product(x)], [1, factor]);
  return operator;
}

const makers = {
  csr: (a, b) => csrFromDense(twin.split(twin.kron(a, b))),
  kronecker: (a, b) =>
    blockKronecker({
      sourceBlocks: [[a[0].length, b[0].length]],
      targetBlocks: [[a.length, b.length]],
      terms: [
        { source: 0, target: 0, left: csrFromDense(twin.split(a)), right: csrFromDense(twin.split(b)) },
      ],
    }),
  "user's object": (a, b, complex) => asOperator(userOperator(twin.kron(a, b), complex)),
  "user's object with applyAdd": (a, b, complex) =>
    asOperator(userOperator(twin.kron(a, b), complex, "adds")),
};

test.each(Object.keys(makers))("%s: every method of the protocol equals the dense twin", (name) => {
  const extents = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(
      fc.nat(),
      extents,
      fc.boolean(),
      fc.boolean(),
      (seed, [p, q, r, s], complex, complexVector) => {
        const [a, b] = [
          twin.randomMatrix(seed, p, q, complex, 0.7),
          twin.randomMatrix(seed + 1, r, s, complex, 0.7),
        ];
        const matrix = twin.kron(a, b);
        const operator = makers[name](a, b, complex);
        const [x] = twin.randomMatrix(seed + 2, 1, q * s, complexVector);
        const [y] = twin.randomMatrix(seed + 3, 1, p * r, complexVector);
        const close = (got, wanted) => expect(twin.gap(got, wanted)).toBeLessThan(1e-13);
        const vector = (list) => twin.toVector(list, complexVector);

        close(twin.fromDense(operator.toDense()), matrix);
        close(twin.pairs(operator.apply(vector(x))), twin.multiply(matrix, x));
        close(twin.pairs(operator.adjoint().apply(vector(y))), twin.multiply(twin.adjoint(matrix), y));
        close(twin.pairs(operator.applyFromLeft(vector(y))), twin.multiply(twin.transposed(matrix), y));
        for (const factor of [
          [2, 0],
          [0.3, -2],
        ]) {
          const out = twin.toVector(y, true);
          operator.applyAdd(vector(x), out, { re: factor[0], im: factor[1] });
          close(
            twin.pairs(out),
            twin.multiply(matrix, x).map((value, i) => twin.plus(y[i], twin.times(factor, value))),
          );
        }
        const { re, im } = twin.toVector(x, true);
        const column = { re: tensor([q * s, 1], re), im: tensor([q * s, 1], im) };
        close(twin.fromDense(operator.applyToColumns(column)), twin.multiply(matrix, x));
      },
    ),
  );
});

test("the inner product conjugates the bra, and σy has the expectation value 1 in (1, i)/√2", () => {
  const state = { re: Float64Array.of(Math.SQRT1_2, 0), im: Float64Array.of(0, Math.SQRT1_2) };
  expect(innerProduct(state, Float64Array.of(0, 1))).toEqual({ re: 0, im: -Math.SQRT1_2 });
  const sigmaY = csrFromEntries(
    [2, 2],
    [
      [1, 0, { re: 0, im: 1 }],
      [0, 1, { re: 0, im: -1 }],
    ],
  );
  expect(expectation(sigmaY, state).re).toBeCloseTo(1, 14);
});

test("entries at one position add up, and zeros are dropped", () => {
  const matrix = csrFromEntries(
    [2, 3],
    [
      [1, 2, 1],
      [0, 0, 1],
      [1, 2, 2],
      [0, 0, -1],
    ],
  );
  expect([[...matrix.rowStarts], [...matrix.columnIndices], [...matrix.values]]).toEqual([
    [0, 0, 1],
    [2],
    [3],
  ]);
});

test("misuse is explained", () => {
  const matrix = csrFromDense([
    [1, 2],
    [3, 4],
  ]);
  const x = new Float64Array(2);
  expect(() => matrix.apply(new Float64Array(3))).toThrow(/3 entries, but must have 2/);
  expect(() => matrix.apply([1, 2])).toThrow(/Float64Array/);
  expect(() => matrix.apply(x, x)).toThrow(/overlaps/);
  expect(() => matrix.applyAdd(x, x.slice(), { re: 0, im: 1 })).toThrow(/complex/);
  expect(() => asOperator({ shape: [2, 2], apply: (v) => v })).toThrow(/dtype/);
  expect(() => asOperator({ shape: [2, 2], dtype: "real", apply: (v) => v }).adjoint()).toThrow(/no adjoint/);
  expect(() => csrFromEntries([2, 2], [[2, 0, 1]])).toThrow(/outside/);
});

test("Kronecker sums and products, diagonals and sums of operators equal their dense twins", () => {
  const [a, b] = [twin.randomMatrix(1, 3, 3, true), twin.randomMatrix(2, 4, 4, false)];
  const unit = (m) => m.map((row, i) => row.map((_, j) => [Number(i === j), 0]));
  const [left, right] = [userOperator(a, true), csrFromDense(twin.split(b))];
  const values = Float64Array.from({ length: 12 }, (_, i) => i);
  const total = operatorSum(
    [kroneckerSum(left, right), kroneckerProduct(left, right), diagonalOperator(values)],
    [1, { re: 0, im: 2 }, -1],
  );
  const [first, second, both] = [twin.kron(a, unit(b)), twin.kron(unit(a), b), twin.kron(a, b)];
  const expected = first.map((row, i) =>
    row.map((value, j) =>
      [value, second[i][j], twin.times([0, 2], both[i][j]), [i === j ? -i : 0, 0]].reduce(twin.plus),
    ),
  );
  expect(twin.gap(twin.fromDense(total.toDense()), expected)).toBeLessThan(1e-13);
  expect(twin.gap(twin.fromDense(total.adjoint().toDense()), twin.adjoint(expected))).toBeLessThan(1e-13);
});
