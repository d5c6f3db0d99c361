import { isComplex, matrixRows, realPart, seededRandom } from "@manybody/core";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { replaceHeap } from "../../kernels/src/heap-lifetime";
import { hermitianEigenpairs, multiplyMatrices, qrDecomposition, singularValueDecomposition } from "../src";
import { blockAt, ProductPlan, subBlock, transposed } from "../src/blocks";

// The twins hold a matrix as rows of [re, im].
const make = (rows, columns, entry) =>
  Array.from({ length: rows }, (_, p) => Array.from({ length: columns }, (_entry, q) => entry(p, q)));
const randomMatrix = (rows, columns, complex, random) =>
  make(rows, columns, () => [random() - 0.5, complex ? random() - 0.5 : 0]);
const times = (a, b) =>
  make(a.length, b[0].length, (p, q) =>
    a[p].reduce(
      ([re, im], [x, y], k) => [re + x * b[k][q][0] - y * b[k][q][1], im + x * b[k][q][1] + y * b[k][q][0]],
      [0, 0],
    ),
  );
const adjoint = (a) => make(a[0].length, a.length, (p, q) => [a[q][p][0], -a[q][p][1]]);
const diagonal = (values) => make(values.length, values.length, (p, q) => [p === q ? values[p] : 0, 0]);
const part = (a, which) => a.map((row) => row.map((entry) => entry[which]));
const given = (a, complex) => (complex ? { re: part(a, 0), im: part(a, 1) } : part(a, 0));
const twinOf = (a) =>
  matrixRows(realPart(a)).map((row, p) => row.map((re, q) => [re, isComplex(a) ? a.im.get(p, q) : 0]));
const distance = (a, b) =>
  a.flat(2).reduce(
    (
      (other) => (most, value, at) =>
        Math.max(most, Math.abs(value - other[at]))
    )(b.flat(2)),
    0,
  );
const fromUnitary = (q) => distance(times(adjoint(q), q), diagonal(q[0].map(() => 1)));
const size = fc.integer({ min: 1, max: 40 });
const property = (check) =>
  fc.assert(fc.property(size, size, size, fc.boolean(), fc.nat().map(seededRandom), check), { numRuns: 20 });

describe.each([["off", true], ["off", false], ...(process.env.MANYBODY_TEST_BLAS ? [["always", true]] : [])])(
  "with MANYBODY_BLAS=%s, shared memory %s",
  (blas, isShared) => {
    beforeAll(() => {
      vi.stubEnv("MANYBODY_BLAS", blas);
      replaceHeap(isShared);
    });
    afterAll(() => void vi.unstubAllEnvs());

    test("products equal their twin's", () => {
      const check = (rows, depth, columns, complex, random) => {
        const [a, b] = [
          randomMatrix(rows, depth, complex, random),
          randomMatrix(depth, columns, rows % 2, random),
        ];
        expect(
          distance(twinOf(multiplyMatrices(given(a, complex), given(b, rows % 2))), times(a, b)),
        ).toBeLessThan(1e-13);
      };
      property(check);
      check(262, 301, 7, false, seededRandom(1));
    });

    test("a plan transposes, conjugates, and keeps its sums when temporaries are used again", () => {
      const a = randomMatrix(30, 25, true, seededRandom(2));
      const [re, im] = [0, 1].map((which) => Float64Array.from(part(a, which).flat()));
      const out = { re: new Float64Array(625).fill(7), im: new Float64Array(625).fill(7) };
      const plan = new ProductPlan(["complex", "complex"]);
      const [block, target] = [blockAt(0, 0, 30, 25), plan.target(blockAt(1, 0, 25, 25))];
      for (const factor of [
        { re: 1, im: 2 },
        { re: 0, im: -2 },
      ]) {
        const copy = plan.temporary(30, 40_000);
        plan.add(copy, 3, factor, block);
        plan.add(target, 0, 1, transposed(block, true), subBlock(copy.block, 0, 30, 3, 25));
        plan.release();
      }
      plan.run([{ re, im }, out]);
      expect(
        distance(
          make(25, 25, (p, q) => [out.re[25 * p + q], out.im[25 * p + q]]),
          times(adjoint(a), a),
        ),
      ).toBeLessThan(1e-13);
      expect(() => plan.run([{ re: re.subarray(1), im }, out])).toThrow("past the end");
    });

    test("QR gives back the matrix, also one of low rank", () =>
      property((rows, rank, columns, complex, random) => {
        const a = times(
          randomMatrix(rows, rank, complex, random),
          randomMatrix(rank, columns, complex, random),
        );
        const [q, r] = Object.values(qrDecomposition(given(a, complex))).map(twinOf);
        expect(Math.max(fromUnitary(q), distance(times(q, r), a))).toBeLessThan(1e-13);
        expect(
          r.every(
            (row, p) =>
              row[p][0] > -1e-14 &&
              row
                .slice(0, p)
                .flat()
                .every((value) => value === 0),
          ),
        ).toBe(true);
      }));

    test("singular values are found over sixteen decades, at any scale, repeated or zero", () =>
      property((rows, zeros, columns, complex, random) => {
        const [rank, scale] = [Math.min(rows, columns), 10 ** (400 * random() - 200)];
        const wanted = Array.from({ length: rank }, (_, at) =>
          at >= zeros ? 0 : 10 ** ((-16 * (at - (at % 2))) / rank),
        );
        const [u, v] = [rows, columns].map((count) =>
          twinOf(qrDecomposition(given(randomMatrix(count, rank, complex, random), complex)).q),
        );
        const a = times(times(u, diagonal(wanted)), adjoint(v));
        const { left, values, right } = singularValueDecomposition(
          given(times(a, diagonal(a[0].map(() => scale))), complex),
        );
        const found = values.map((value) => value / scale);
        expect(distance(found, wanted)).toBeLessThan(1e-13);
        expect(
          Math.max(
            fromUnitary(twinOf(left)),
            fromUnitary(adjoint(twinOf(right))),
            distance(times(times(twinOf(left), diagonal(found)), twinOf(right)), a),
          ),
        ).toBeLessThan(1e-13);
      }));

    test("eigenvectors diagonalise a matrix of any rank", () =>
      property((rows, rank, _, complex, random) => {
        const half = randomMatrix(rows, rank, complex, random);
        const a = times(half, adjoint(half));
        const { values, vectors } = hermitianEigenpairs(given(a, complex));
        const u = make(rows, rows, (p, q) => [realPart(vectors[q])[p], vectors[q].im?.[p] ?? 0]);
        expect(Math.max(fromUnitary(u), distance(times(a, u), times(u, diagonal(values))))).toBeLessThan(
          1e-12,
        );
      }));
  },
);
