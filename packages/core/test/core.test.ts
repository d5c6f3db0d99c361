import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import {
  DecimalScanner,
  decodeText,
  formatBytes,
  fromAtomicUnits,
  highestSymmetry,
  InputError,
  integralsBuilder,
  integralsFromDense,
  LimitError,
  locateError,
  requireMemory,
  seededRandom,
  suggestName,
  toDenseIntegrals,
  withinKey,
  withSymmetry,
} from "../src";

afterEach(() => vi.unstubAllEnvs());

/** The indices that a symmetry makes equal, each with the sign of the imaginary part. */
const images = ([p, q, r, s], symmetry) =>
  [
    [p, q, r, s, 1],
    [q, p, s, r, 1],
    [r, s, p, q, -1],
    [s, r, q, p, -1],
    [r, q, p, s, 1],
    [q, r, s, p, 1],
    [p, s, r, q, 1],
    [s, p, q, r, 1],
  ].slice(0, symmetry);

test("stored integrals behave like a plain map in which every image is set", () => {
  const index = fc.constantFrom(0, 1, 2, 40_000, 65_533);
  const entry = fc.tuple(fc.tuple(index, index, index, index), fc.integer({ min: -2, max: 2 }), fc.nat(2));
  fc.assert(
    fc.property(
      fc.constantFrom(1, 2, 4, 8),
      fc.array(entry, { maxLength: 200, size: "max" }),
      (symmetry, entries) => {
        const builder = integralsBuilder({ orbitals: 65_534, symmetry });
        const twin = new Map();
        for (const [indices, re, given] of entries) {
          const all = images(indices, symmetry);
          const mustBeReal =
            symmetry === 8 ||
            all.some((image) => image[4] < 0 && image.slice(0, 4).join() === indices.join());
          const im = mustBeReal ? 0 : given;
          builder.setTwoBody(...indices, re, im);
          for (const [p, q, r, s, sign] of all) twin.set([p, q, r, s].join(), [re, sign * im + 0]);
        }
        const { twoBody } = builder.build();
        const visited = [];
        twoBody.forEach((p, q, r, s, re, im) => {
          visited.push([[p, q, r, s].join(), [re, im]]);
          expect(twoBody.get(p, q, r, s)).toEqual(im === 0 ? re : { re, im });
        });
        expect(visited.sort()).toEqual([...twin].filter(([, [re, im]]) => re !== 0 || im !== 0).sort());
      },
    ),
  );
});

test("a symmetry is raised only where the Hamiltonian has it", () => {
  const builder = integralsBuilder({ orbitals: 2 });
  builder.setTwoBody(0, 1, 0, 1, 3);
  expect(withSymmetry(builder.build(), 8).twoBody.get(1, 0, 1, 0)).toBe(1.5);
  builder.setTwoBody(0, 1, 1, 0, 1);
  expect(highestSymmetry(builder.build())).toBe(4);
  expect(() => withSymmetry(builder.build(), 8)).toThrow(/lack 8-fold symmetry: ⟨0 1\|1 0⟩/);
  builder.setTwoBody(0, 0, 0, 1, 1);
  expect(highestSymmetry(builder.build())).toBe(2);
});

test("dense arrays are in physicists' order, both ways", () => {
  const builder = integralsBuilder({ orbitals: 3, symmetry: 4 });
  builder.setTwoBody(0, 1, 2, 2, 1, 2);
  const dense = toDenseIntegrals(builder.build({ constant: 5 }));
  expect([
    dense.twoBody.im.get(1, 0, 2, 2),
    dense.twoBody.im.get(2, 2, 0, 1),
    dense.twoBody.re.get(0, 2, 1, 2),
  ]).toEqual([2, -2, 0]);
  expect(integralsFromDense(dense)).toMatchObject({
    constant: 5,
    complex: true,
    twoBody: { symmetry: 4, uniqueNonzeros: 1 },
  });
});

test("the builder refuses what cannot be stored", () => {
  const builder = integralsBuilder({ orbitals: 2, symmetry: 8 });
  expect(() => builder.setOneBody(0, 2, 1)).toThrow(/from 0 to 1/);
  expect(() => builder.setOneBody(0, 0, Number.NaN)).toThrow(/finite/);
  expect(() => builder.setTwoBody(0, 0, 0, 1, 0, 1)).toThrow(/must be real/);
});

test("errors gather their place on the way up, and keep their kind", () => {
  const fail = () =>
    withinKey(["tasks", 1], () =>
      withinKey(["count"], () => {
        throw new LimitError("Too many.");
      }),
    );
  expect(fail).toThrow(new LimitError("Too many.", { key: ["tasks", 1, "count"] }));
  expect(locateError(new InputError("Bad.", { key: ["a", 0, "b"] }), { file: "j", line: 3 }).message).toBe(
    "j, line 3, a[0].b: Bad.",
  );
  expect(locateError(new InputError("Bad.", { file: "own" }), { file: "outer" }).message).toBe("own: Bad.");
});

test("suggestions name the nearest, or else all", () => {
  expect(suggestName("particels", ["twoSz", "particles"])).toBe('Did you mean "particles"?');
  expect(suggestName("TWOSZ", ["twoSz", "particles"])).toBe('Did you mean "twoSz"?');
  expect(suggestName("banana", ["twoSz", "particles"])).toBe("Use one of: twoSz, particles.");
});

test("the memory limit can be set, and refusals give both figures", () => {
  vi.stubEnv("MANYBODY_MEMORY_GB", "2");
  expect(() => requireMemory(2.5e9, "This", "Shrink it.")).toThrow(
    "This needs about 2.5 GB of memory, and 2 GB is available. Shrink it.",
  );
  expect([12, 94_228_992].map(formatBytes)).toEqual(["12 B", "94.2 MB"]);
});

test("the hartree times the bohr is e²/4πε₀ = 14.3996 eV Å", () => {
  expect(fromAtomicUnits(1, "eV") * fromAtomicUnits(1, "angstrom")).toBeCloseTo(14.39964548, 7);
});

test("text is the same in every encoding and with every line end", () => {
  const utf16 = (text) => Buffer.from(text, "utf16le");
  for (const bytes of [
    Buffer.from("\uFEFFaβ\r\nc"),
    utf16("\uFEFFaβ\rc"),
    utf16("aβ\nc"),
    utf16("\uFEFFaβ\nc").swap16(),
  ]) {
    expect(decodeText(bytes)).toBe("aβ\nc");
  }
  expect(() => decodeText(Uint8Array.of(0xff, 0xfe, 0, 0))).toThrow(/UTF-32/);
});

test("random streams repeat by seed, and are uniform", () => {
  const draw = (seed) => Array.from({ length: 20_000 }, seededRandom(seed));
  expect(draw(1)).toEqual(draw(1));
  const [first, second] = [draw(1), draw(2)];
  expect(first.reduce((sum, value, i) => sum + value * second[i], 0) / first.length).toBeCloseTo(0.25, 2);
});

test("the scanner gives the double that Number does, with each kind of exponent", () => {
  const digits = (minLength) => fc.stringMatching(new RegExp(`^\\d{${minLength},14}$`));
  const mark = fc.constantFrom("e", "E", "d", "D", "*^");
  fc.assert(
    fc.property(
      fc.constantFrom("", "-", "+"),
      digits(0),
      digits(1),
      mark,
      fc.integer({ min: -330, max: 290 }),
      fc.boolean(),
      (sign, whole, decimals, letter, power, isSmall) => {
        const [mantissa, exponent] = [`${sign}${whole}.${decimals}`, isSmall ? power % 20 : power];
        const codes = new TextEncoder().encode(`${mantissa}${letter}${exponent} 1`);
        const scanner = new DecimalScanner();
        expect([scanner.scan(codes, 0, codes.length), scanner.value]).toEqual([
          codes.length - 2,
          Number(`${mantissa}e${exponent}`),
        ]);
      },
    ),
    { numRuns: 5000 },
  );
});
