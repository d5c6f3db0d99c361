import fc from "fast-check";
import { expect, test } from "vitest";
import { lattice } from "../src";

const ends = (options) => lattice(options).bonds.map(({ from, to }) => `${from}-${to}`);
const shapes = [
  ["chain", 1, 2],
  ["square", 2, 4],
  ["cubic", 3, 6],
  ["triangular", 2, 6],
  ["honeycomb", 2, 3],
  ["kagome", 2, 4],
];

test.each(shapes)("open %s: the bonds are exactly the pairs one bond length apart", (shape, dimensions) => {
  const size = [4, 3, 2].slice(0, dimensions);
  const { positions, bonds } = lattice({ shape, size, boundary: "open", bondLength: 1.4 });
  const near = positions.flatMap((a, i) =>
    positions.flatMap((b, j) =>
      i < j && Math.hypot(...a.map((x, k) => x - b[k])) < 1.41 ? [[i, j].join()] : [],
    ),
  );
  expect(bonds.map(({ from, to }) => [Math.min(from, to), Math.max(from, to)].join()).sort()).toEqual(
    near.sort(),
  );
});

test("on any tilted torus every site has the full coordination, and winding restores the bond length", () => {
  const entry = fc.integer({ min: -4, max: 4 });
  const planar = fc.constantFrom(...shapes.filter(([, dimensions]) => dimensions === 2));
  fc.assert(
    fc.property(planar, entry, entry, entry, entry, ([shape, , coordination], a, b, c, d) => {
      const volume = Math.abs(a * d - b * c);
      const isPeriod = ([x, y]) => (x * d - y * c) % volume === 0 && (y * a - x * b) % volume === 0;
      fc.pre(
        volume > 0 &&
          ![
            [1, 0],
            [0, 1],
            [-1, 1],
          ].some(isPeriod),
      );
      const torus = lattice({
        shape,
        vectors: [
          [a, b],
          [c, d],
        ],
      });
      expect(torus.cells).toHaveLength(volume);
      const degrees = Array(torus.sites).fill(0);
      for (const {
        from,
        to,
        winding: [m, n],
      } of torus.bonds) {
        degrees[from]++;
        degrees[to]++;
        const [u, v] = torus.primitiveVectors;
        const step = [0, 1].map(
          (k) =>
            torus.positions[to][k] -
            torus.positions[from][k] +
            (m * a + n * c) * u[k] +
            (m * b + n * d) * v[k],
        );
        expect(Math.hypot(...step)).toBeCloseTo(1, 12);
      }
      expect(new Set(degrees)).toEqual(new Set([coordination]));
    }),
  );
});

test("a period of 2 has both bonds, and a period of 1 none", () => {
  expect(ends({ shape: "chain", size: [2] })).toEqual(["0-1", "1-0"]);
  expect(ends({ shape: "chain", size: [1] })).toEqual([]);
  expect(ends({ shape: "triangular", size: [1, 3] })).toEqual(ends({ shape: "chain", size: [3] }));
});

test("x runs fastest, and each direction has its own boundary", () => {
  expect(ends({ shape: "square", size: [3, 2], boundary: ["periodic", "open"] }).join(" ")).toBe(
    "0-1 0-3 1-2 1-4 2-0 2-5 3-4 4-5 5-3",
  );
});

test.each([
  [{ shape: "sqare", size: [2, 2] }, /Did you mean "square"/],
  [{ shape: "square", size: [4] }, /^size: .*\[4,4\]/],
  [{ shape: "chain", size: [2.5] }, /whole/],
  [{ shape: "chain" }, /either size or vectors/],
  [
    {
      shape: "square",
      vectors: [
        [1, 2],
        [2, 4],
      ],
    },
    /^vectors: .*dependent/,
  ],
  [
    {
      shape: "square",
      vectors: [
        [1e6, 1e6 - 1],
        [1e6 + 1, 1e6],
      ],
    },
    /too long/,
  ],
  [{ shape: "cubic", size: [1e4, 1e4, 1e4] }, /limit/],
  [{ shape: "chain", size: [2], boundary: "closed" }, /periodic, open/],
])("%j is refused", (options, message) => {
  expect(() => lattice(options)).toThrow(message);
});
