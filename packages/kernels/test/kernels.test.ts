import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import {
  combineVectors,
  dotProducts,
  fillRandom,
  kroneckerKernel,
  setThreadCount,
  sparseKernel,
  withWorkspace,
} from "../src";
import { currentHeap, replaceHeap } from "../src/heap-lifetime";
import { distance, entries, generator, lengthOf, plainDot, plainKronecker } from "./twins";

const sharedCopy = (values) => {
  const copy = new Float64Array(new SharedArrayBuffer(values.byteLength));
  copy.set(values);
  return copy;
};
const workspaceCopy = (values, workspace) => {
  const [copy] = workspace.vectors(1, values.length);
  copy.set(values);
  return copy;
};

const placements = [
  { name: "workspace vectors", shared: true, place: workspaceCopy },
  { name: "ordinary arrays", shared: true, place: (values) => values.slice() },
  { name: "shared arrays outside the heap", shared: true, place: sharedCopy },
  { name: "no shared memory", shared: false, place: workspaceCopy },
];

function randomMatrix(make, largest) {
  const sizes = [0, 1, 2, make.integer(largest), make.integer(largest), make.integer(largest)];
  const blocks = () =>
    Array.from({ length: 1 + make.integer(3) }, () => [sizes[make.integer(6)], sizes[make.integer(6)]]);
  const sourceBlocks = blocks();
  const targetBlocks = make.random() < 0.6 ? sourceBlocks : blocks();
  const factor = (rows, columns) => {
    const kind = rows === columns ? make.integer(5) : 4;
    if (kind < 2) return undefined;
    // Few distinct values, like occupations, give shared classes and long runs.
    if (kind < 4) return make.vector(rows).map((value) => (kind === 2 ? value : Math.round(value + 0.4)));
    return make.sparse(rows, columns, [0.2, 2, 20][make.integer(3)]);
  };
  const terms = Array.from({ length: make.integer(14) }, () => {
    const source = make.integer(sourceBlocks.length);
    const target = make.integer(targetBlocks.length);
    const [left, right] = [0, 1].map((side) =>
      factor(targetBlocks[target][side], sourceBlocks[source][side]),
    );
    return { source, target, left, right };
  });
  return { sourceBlocks, targetBlocks, terms };
}

function expectProduct(kernel, x, product, make, place) {
  const keep = [0, 1, -0.7][make.integer(3)];
  const old = keep === 0 ? new Float64Array(product.length).fill(Number.NaN) : make.vector(product.length);
  const shift = x.length === product.length ? make.integer(2) * 0.4 : 0;
  const expected = product.map((value, i) => 1.3 * value + (keep && keep * old[i]) + (shift && shift * x[i]));
  withWorkspace((workspace) => {
    const y = place(old, workspace);
    if (x.length === y.length) {
      expect(kernel.multiplyAndDot(place(x, workspace), y, { scale: 1.3, keep, shift })).toBeCloseTo(
        plainDot(x, expected),
        7,
      );
    } else kernel.multiply(place(x, workspace), y, { scale: 1.3, keep });
    expect(distance(expected, y)).toBeLessThan(1e-10);
  });
}

describe.each(placements)("$name", ({ shared, place }) => {
  beforeAll(() => replaceHeap(shared));

  test("Kronecker products equal their plain twin", () => {
    fc.assert(
      fc.property(fc.noBias(fc.nat()), (seed) => {
        const make = generator(seed);
        const matrix = randomMatrix(make, seed % 10 === 0 ? 150 : 30);
        const x = make.vector(lengthOf(matrix.sourceBlocks));
        expectProduct(kroneckerKernel(matrix), x, plainKronecker(matrix, x), make, place);
      }),
      { numRuns: 300 },
    );
  });

  test("sparse products equal their plain twin", () => {
    fc.assert(
      fc.property(fc.nat(), fc.nat(6000), fc.option(fc.nat(50)), (seed, rows, columns) => {
        const make = generator(seed);
        const matrix = make.sparse(rows, columns ?? rows, 4);
        const x = make.vector(columns ?? rows);
        const product = new Float64Array(rows);
        for (const [row, column, value] of entries(matrix)) product[row] += value * x[column];
        expectProduct(sparseKernel(matrix), x, product, make, place);
      }),
    );
  });

  test("combinations, in place too, and dot products equal their plain twins", () => {
    const count = fc.integer({ min: 1, max: 40 });
    fc.assert(
      fc.property(
        fc.nat(),
        fc.nat(20_000),
        count,
        fc.integer({ min: 1, max: 3 }),
        (seed, length, inputs, wanted) => {
          const make = generator(seed);
          const outputs = Math.min(wanted, inputs);
          const values = Array.from({ length: inputs }, () => make.vector(length));
          const coefficients = make.vector(outputs * inputs);
          withWorkspace((workspace) => {
            const vectors = values.map((vector) => place(vector, workspace));
            const dots = dotProducts(vectors, vectors[0]);
            expect(
              distance(
                values.map((vector) => plainDot(vector, values[0])),
                dots,
              ),
            ).toBeLessThan(1e-8);
            const squaredNorm = combineVectors(vectors.slice(0, outputs), vectors, coefficients);
            for (let j = 0; j < outputs; j++) {
              const expected = values[0].map((_, at) =>
                values.reduce((sum, vector, i) => sum + coefficients[j * inputs + i] * vector[at], 0),
              );
              expect(distance(expected, vectors[j])).toBeLessThan(1e-12);
            }
            expect(squaredNorm).toBeCloseTo(plainDot(vectors[outputs - 1], vectors[outputs - 1]), 7);
          });
        },
      ),
      { numRuns: 20 },
    );
  });
});

function largeCase() {
  const make = generator(5);
  const terms = [
    { source: 0, target: 0, left: make.sparse(501, 501, 4) },
    { source: 0, target: 0, right: make.sparse(603, 603, 4) },
    { source: 0, target: 0, left: make.vector(501), right: make.vector(603).map(Math.round) },
    { source: 0, target: 0, left: make.sparse(501, 501, 0.3), right: make.sparse(603, 603, 2) },
  ];
  const matrix = { sourceBlocks: [[501, 603]], targetBlocks: [[501, 603]], terms };
  return { matrix, x: make.vector(501 * 603), sparse: make.sparse(501 * 603, 501 * 603, 1) };
}

test("every thread count, placement and heap size gives the same bits", async () => {
  const { matrix, x, sparse } = largeCase();
  const run = (place) =>
    withWorkspace((workspace) => {
      const [input, output] = [place(x, workspace), place(x, workspace)];
      const dot = kroneckerKernel(matrix).multiplyAndDot(input, output, { keep: 0.5 });
      sparseKernel(sparse).multiply(input, output, { scale: 2, keep: 1 });
      return [dot, combineVectors([output], [output, input], [1, -dot]), ...dotProducts([input], output)];
    });
  replaceHeap(true);
  setThreadCount(1);
  const expected = run(workspaceCopy);
  setThreadCount(3);
  for (const capacity of [undefined, 4.5e6]) {
    for (const { shared, place } of placements) {
      replaceHeap(shared, capacity);
      for (let repeat = 0; repeat < 6; repeat++) expect(run(place)).toEqual(expected);
    }
  }
});

test("workers take part, and write to their own scratch space", async () => {
  replaceHeap(true);
  setThreadCount(2);
  const { matrix, x } = largeCase();
  const kernel = kroneckerKernel(matrix);
  const expected = plainKronecker(matrix, x);
  const { executor } = currentHeap();
  const runShare = executor.runShare.bind(executor);
  const y = new Float64Array(x.length);
  for (let repeat = 0; repeat < 10; repeat++) kernel.multiply(x, y);
  // With the main thread idle, the product ends only if a worker does all of it.
  let shared = 0;
  executor.runShare = () => shared++;
  kernel.multiply(x, y.fill(0));
  executor.runShare = runShare;
  expect(shared).toBe(1);
  expect(distance(expected, y)).toBeLessThan(1e-11);
});

test("vectors that do not fit the heap live outside it and are used again", () => {
  replaceHeap(true, 2e6);
  const buffers = () =>
    withWorkspace((workspace) => workspace.vectors(2, 200_000).map(({ buffer }) => buffer));
  const first = buffers();
  expect(first[0]).not.toBe(first[1]);
  expect(buffers().every((buffer) => first.includes(buffer))).toBe(true);
});

test("addresses above 2 GiB work", () => {
  replaceHeap(true);
  const { matrix, x } = largeCase();
  withWorkspace((workspace) => {
    workspace.vectors(3, 1.3e8);
    const y = workspaceCopy(x, workspace);
    expect(y.byteOffset).toBeGreaterThan(2 ** 31);
    kroneckerKernel(matrix).multiply(sharedCopy(x), y);
    expect(distance(plainKronecker(matrix, x), y)).toBeLessThan(1e-11);
  });
});

test("a workspace is freed when its body throws, and refuses to allocate out of turn", () => {
  replaceHeap(true);
  const address = () => withWorkspace((workspace) => workspace.vectors(1, 10)[0].byteOffset);
  const before = address();
  expect(() =>
    withWorkspace((outer) => withWorkspace((inner) => [inner.vectors(1, 10), outer.vectors(1, 10)])),
  ).toThrow(/innermost/);
  expect(address()).toBe(before);
  expect(() => withWorkspace((workspace) => workspace.vectors(1e4, 1e9))).toThrow(/80 TB of memory/);
});

test("random vectors are uniform, reproducible and independent", () => {
  const [a, again, b] = [1, 1, 2].map((seed) => {
    const vector = new Float64Array(100_000);
    fillRandom(vector, seed);
    return vector;
  });
  expect(distance(a, again)).toBe(0);
  expect(plainDot(a, a) / a.length).toBeCloseTo(1 / 3, 2);
  expect(plainDot(a, b) / a.length).toBeCloseTo(0, 2);
  expect(plainDot(a.subarray(1), a) / a.length).toBeCloseTo(0, 2);
});

test("bad operands are refused before a kernel sees them", () => {
  const matrix = generator(1).sparse(3, 3, 2);
  const x = new Float64Array(3);
  expect(() => sparseKernel(matrix).multiply(x, x)).toThrow(/overlaps/);
  expect(() => sparseKernel(matrix).multiply(x, new Float64Array(4))).toThrow(/3 to 4/);
  expect(() => sparseKernel(matrix).multiply(new Float32Array(3), x)).toThrow(/Float64Array/);
  expect(() => sparseKernel({ ...matrix, shape: [3, 1] })).toThrow(/outside/);
  const terms = [{ source: 0, target: 0, right: matrix }];
  expect(() => kroneckerKernel({ sourceBlocks: [[3, 2]], targetBlocks: [[3, 2]], terms })).toThrow(
    /must be 2 × 2/,
  );
  expect(() => setThreadCount(0)).toThrow(/whole number/);
});
