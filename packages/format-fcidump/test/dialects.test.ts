import { gzipSync } from "node:zlib";
import { realPart } from "@manybody/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { allStates, largestDifference, randomIntegrals, twinMatrix } from "../../../tooling/test/electrons";
import { readFcidump, writeFcidump } from "../src";

test("complex, fourfold and unrestricted integrals come back as they were, also compressed", () => {
  fc.assert(
    fc.property(
      fc.record({
        seed: fc.nat(),
        symmetry: fc.constantFrom(4, 8),
        complex: fc.boolean(),
        spins: fc.constantFrom("restricted", "unrestricted", "flipping"),
      }),
      (options) => {
        const integrals = randomIntegrals({ sites: 3, electrons: 3, ...options });
        const text = writeFcidump(integrals);
        for (const content of [text, [...gzipSync(text)].map((byte) => Uint8Array.of(byte))])
          expect(largestDifference(readFcidump(content), integrals)).toBe(0);
      },
    ),
    { numRuns: 20 },
  );
  expect(() => readFcidump(gzipSync(writeFcidump(randomIntegrals({ sites: 3 }))).subarray(0, -40))).toThrow(
    /cut off/,
  );
});

const unrestricted = randomIntegrals({ sites: 2, spins: "unrestricted" });
function records(number, wanted) {
  const lines = [];
  const spins = (...orbitals) => orbitals.map((orbital) => "ab"[orbital >> 1]).join("");
  unrestricted.twoBody.forEach(
    (p, q, r, s, value) =>
      void (wanted.includes(spins(p, q)) && lines.push(`${value} ${[p, r, q, s].map(number).join(" ")}\n`)),
  );
  unrestricted.oneBody.forEach(
    (p, q, value) =>
      void (wanted.includes(spins(p)) && lines.push(`${value} ${number(p)} ${number(q)} 0 0\n`)),
  );
  return lines.join("");
}
const KINDS = ["aa", "bb", "ab", "a", "b"];
const sections = `&FCI NORB=2 IUHF=1 /\n${KINDS.map((kind) => `${records((p) => (p % 2) + 1, [kind])}0.0 0 0 0 0\n`).join("")}`;

test("the three unrestricted layouts agree", () => {
  for (const text of [
    sections,
    `&FCI NORB=4 UHF=T /\n${records((p) => [1, 3, 2, 4][p], KINDS)}`,
    `&FCI NORB=2 /\n${records((p) => p + 1, KINDS)}`,
  ]) {
    expect(largestDifference(readFcidump(`${text}0.7 0 0 0 0\n`), unrestricted)).toBe(0);
  }
});

test("a stray index, a missing section and a complex level are refused with their line", () => {
  expect(() => readFcidump("&FCI NORB=2 /\n1 1 1 1 1\n1 3 3 3 3\n1 1 1 0 0\n0 0 0 0 0\n")).toThrow(
    /line 3.*index 3/,
  );
  expect(() => readFcidump(sections.replace("0.0 0 0 0 0\n", ""))).toThrow(/line \d+/);
  expect(() => readFcidump(sections.replace(/0.0 0 0 0 0\n$/, ""))).toThrow(/cut off/);
  expect(() => readFcidump("&FCI NORB=1 /\n(1, 0.5) 1 1 0 0\n")).toThrow(/line 2.*real/);
});

test("momenta and Lz survive a round trip", () => {
  const k = [0, 1, 2];
  const orbitalMomenta = k.map((own) => [0, own / 3, 0]);
  const crystal = randomIntegrals({
    sites: 3,
    complex: true,
    orbitalMomenta,
    allows: (p, q, r, s) => (p + q - r - s) % 3 === 0,
  });
  expect(readFcidump(writeFcidump(crystal)).orbitalMomenta).toEqual(orbitalMomenta);
  const atom = randomIntegrals({
    sites: 3,
    symmetry: 4,
    orbitalLz: [-1, 0, 1],
    allows: (p, q, r, s) => p + q === r + s,
  });
  const read = readFcidump(writeFcidump(atom));
  expect([read.orbitalLz, largestDifference(read, atom)]).toEqual([[-1, 0, 1], 0]);
});

test("exchange integrals act on the diagonal and on single excitations, and on nothing else", () => {
  const integrals = randomIntegrals({ sites: 4 });
  const lines = [];
  integrals.twoBody.forEach(
    (p, q, r, s, value) =>
      void (q === r && lines.push(`${value + 0.25} ${p + 1} ${r + 1} ${q + 1} ${s + 1}`)),
  );
  const corrected = readFcidump(writeFcidump(integrals), { exchange: { content: lines.join("\n") } });
  const states = allStates(4, 4, 0);
  const [before, after] = [integrals, corrected].map((own) => twinMatrix(own, states).re);
  states.forEach((bra, row) => {
    states.forEach((ket, column) => {
      const moved = bra.filter((mode) => !ket.includes(mode)).length;
      // Four levels fall by 1/8 and two pairs by 1/4; one spectator has the spin of a moving electron.
      expect(Math.abs(after[row][column] - before[row][column])).toBeCloseTo([1, 0.25][moved] ?? 0, 12);
    });
  });
  expect(realPart(corrected.oneBody.get(0, 0))).toBeCloseTo(
    realPart(integrals.oneBody.get(0, 0)) - 0.125,
    12,
  );
  expect(() =>
    readFcidump(writeFcidump(integrals), { exchange: { content: lines.slice(0, 3).join("\n") } }),
  ).toThrow(/cut off/);
});

test("every value is rounded as Number rounds it", () => {
  const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`), { size: "max" });
  const written = fc
    .tuple(fc.constantFrom("", "-"), digits(3), digits(24), fc.integer({ min: -40, max: 20 }))
    .map(([sign, whole, fraction, power]) => `${sign}${whole}.${fraction}E${power}`);
  const ties = fc.constantFrom(
    "9007199254740993",
    "9007199254740993.0000001",
    "4503599627370497.5",
    "0.1",
    "1.0000000000000001110223",
  );
  const printed = fc.double({ min: -1e3, max: 1e3, noNaN: true }).map((value) => value.toExponential(16));
  fc.assert(
    fc.property(fc.oneof(written, ties, printed), (text) => {
      expect(readFcidump(`&FCI NORB=1 /\n${text} 0 0 0 0\n`).constant).toBe(Number(text));
    }),
    { numRuns: 5000 },
  );
});
