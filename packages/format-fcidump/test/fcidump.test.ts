import { Readable } from "node:stream";
import { integralsBuilder, seededRandom } from "@manybody/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { largestDifference, randomIntegrals } from "../../../tooling/test/electrons";
import { readFcidump, readFcidumpStream, writeFcidump } from "../src";

const HEADER = " &FCI NORB=2,NELEC=2,MS2=0,\n  ORBSYM=1,2,\n  ISYM=1,\n &END\n";
const BODY = "0.5 1 1 1 1\n0.0015 2 1 2 1\n0.25 2 2 1 1\n-1.25 1 1 0 0\n-0.5 2 2 0 0\n0.75 0 0 0 0\n";
const CLEAN = HEADER + BODY;

function contents({ oneBody, twoBody, constant, electrons, twoSz, orbitalIrreps }) {
  const entries = [];
  oneBody.forEach((...entry) => void entries.push(entry.join()));
  twoBody.forEach((...entry) => void entries.push(entry.join()));
  return { entries: entries.sort(), constant, electrons, twoSz, orbitalIrreps };
}

test("records are in chemists' order", () => {
  const { twoBody, oneBody, constant, orbitalIrreps, notes } = readFcidump(CLEAN);
  expect([twoBody.get(0, 1, 0, 1), twoBody.get(0, 1, 1, 0), twoBody.get(0, 0, 1, 1)]).toEqual([
    0.25, 0.0015, 0.0015,
  ]);
  expect([oneBody.get(1, 1), constant, orbitalIrreps, notes]).toEqual([-0.5, 0.75, [0, 1], []]);
});

const utf16 = (text) => Buffer.from(text, "utf16le");
test.each(
  Object.entries({
    "$FCI and $END": `$FCI NORB=2 NELEC=2 MS2=0 ORBSYM=1 2 $END\n${BODY}`,
    "lower case and a slash": `&fcidump norb = 2, nelec = 2,\n ms2=0, orbsym=1*1,\n 2 uhf=.false. /\n${BODY}`,
    "/END and unknown keys": `&FCI NORB=2,NELEC=2,MS2=0,ORBSYM=1,2,IUHF=0,PNTGRP='C2/h',OCC=2*0.5 ! a/b\n/END\n${BODY}`,
    "labels from 0, modulo 10": CLEAN.replace("1,2,", "0,11,"),
    "D exponents": CLEAN.replace("0.0015", "1.5D-03").replace("0.75", ".075d+1"),
    "an exponent without a letter": CLEAN.replace("0.0015", "1.5-003"),
    repeats: `${CLEAN}0.0015 1 2 2 1\n0.25 1 1 2 2\n`,
    "orbital energies on both sides of the constant": `${HEADER}9 1 0 0 0\n${BODY}8 2 0 0 0\n`,
    "a byte-order mark, CRLF, tabs and blank lines": Buffer.from(
      `\uFEFF${CLEAN}`.replaceAll("\n", "\r\n\r\n").replaceAll(" ", "\t"),
    ),
    "a mark in a string, CR, and no last line end": `\uFEFF${CLEAN.trimEnd()}`.replaceAll("\n", "\r"),
    "UTF-16": utf16(`\uFEFF${CLEAN}`),
    "big-endian UTF-16 without a mark": utf16(CLEAN).swap16(),
  }),
)("%s reads like the clean file, in pieces of any size", (_, content) => {
  const expected = contents(readFcidump(CLEAN));
  for (const size of [1, 3, 1000]) {
    const pieces = Array.from({ length: Math.ceil(content.length / size) }, (_, i) =>
      content.slice(i * size, (i + 1) * size),
    );
    expect(contents(readFcidump(pieces))).toEqual(expected);
  }
});

test("Node streams and web streams are read", async () => {
  for (const stream of [Readable.from([HEADER, BODY]), new Blob([CLEAN]).stream()]) {
    expect(contents(await readFcidumpStream(stream))).toEqual(contents(readFcidump(CLEAN)));
  }
});

test("indices that merge from 100 up are split", () => {
  const { twoBody, oneBody } = readFcidump("&FCI NORB=120 /\n 0.5E+00101100  7120\n -2.0 110100  0  0\n");
  expect([twoBody.get(100, 6, 99, 119), oneBody.get(99, 109)]).toEqual([0.5, -2]);
});

test("integrals of lower symmetry are not filled eightfold", () => {
  const lz = readFcidump("&FCI NORB=2,SYMLZ=-1,1 /\n0.3 1 2 2 1\n0 0 0 0 0\n").twoBody;
  expect([lz.symmetry, lz.get(0, 1, 1, 0), lz.get(0, 0, 1, 1)]).toEqual([4, 0.3, 0]);
  const general = readFcidump(
    "&FCI NORB=2,IGENERAL=1 /\n0.3 1 2 2 1\n0.1 1 2 1 2\n0.1 2 1 2 1\n0 0 0 0 0\n",
  ).twoBody;
  expect([general.symmetry, general.get(1, 0, 0, 1), general.get(0, 0, 1, 1)]).toEqual([4, 0.3, 0.1]);
  const { oneBody } = readFcidump("&FCI NORB=2,ST=1 /\n1 1 2 0 0\n2 2 1 0 0\n");
  expect([oneBody.get(0, 1), oneBody.get(1, 0)]).toEqual([1, 2]);
});

test("unreliable header values are dropped with a note", () => {
  const read = (from, to) => readFcidump(CLEAN.replace(from, to));
  expect(read("NELEC=2", "NELEC=0").electrons).toBeUndefined();
  expect(read("MS2=0", "MS2=1")).toMatchObject({ electrons: 2, notes: [expect.stringMatching(/MS2=1/)] });
  expect(read("-0.5 2 2", "-0.5 2 1")).toMatchObject({
    orbitalIrreps: undefined,
    notes: [expect.stringMatching(/ORBSYM/)],
  });
  expect(read("0.75 0 0 0 0", "").notes.join()).toMatch(/no constant/);
});

test.each([
  ["", /empty/],
  ["hello", /line 1: .*&FCI/],
  [CLEAN.replace("&END", ""), /line 5: .*&END/],
  ["&FCI NORB=2\n", /never closed/],
  [CLEAN.replace("NORB=2", "NORB=two"), /line 1: NORB .*"two"/],
  [CLEAN.replace("NORB=2", "NORB=99999999"), /limit/],
  [CLEAN.replace("1,2,", "999999999*1"), /more than/],
  [`${HEADER}0.5 1 1`, /^h2.fcidump, line 5: .*cut off/],
  [`${HEADER}0.5 1 1 1 1\n`, /cut off/],
  [`${HEADER}0.5 1 1 1 9\n`, /line 5: The index 9/],
  [`${HEADER}0.5 1 0 1 1\n`, /name no integral/],
  [`${HEADER}0.5 1 1 1 1 1\n`, /four indices/],
  ...["0x10", "NaN", "1e999", "1.2.3", "****"].map((value) => [
    `${HEADER}${value} 1 1 1 1\n`,
    /line 5: .*not a finite number/,
  ]),
  [`${CLEAN}0.26 1 1 2 2\n`, /line 11: .*earlier.* 0.25/],
  [`${CLEAN}0.0 0 0 0 0\n`, /line 11: The constant/],
])("%j is refused", (text, message) => {
  expect(() => readFcidump(text, { file: "h2.fcidump" })).toThrow(message);
});

test("what is written reads back bit for bit, each integral once and in the usual order", () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 5 }), (seed, orbitals) => {
      const random = seededRandom(seed);
      const index = () => Math.floor(random() * orbitals);
      const value = () => (random() - 0.5) / 3 ** (400 * random());
      const builder = integralsBuilder({ orbitals, symmetry: 8 });
      for (let entry = 0; entry < 30; entry++) {
        const [p, q, h] = [index(), index(), value()];
        builder.setOneBody(p, q, h);
        builder.setOneBody(q, p, h);
        builder.setTwoBody(index(), index(), index(), index(), value());
      }
      const integrals = builder.build({
        constant: value(),
        electrons: 1,
        twoSz: -1,
        orbitalIrreps: Array(orbitals).fill(0),
      });
      const text = writeFcidump(integrals);
      expect(contents(readFcidump(text))).toEqual(contents(integrals));
      const records = text
        .trim()
        .split("\n")
        .slice(4, 4 + integrals.twoBody.uniqueNonzeros);
      for (const [, i, j, k, l] of records.map((line) => line.trim().split(/ +/).map(Number))) {
        expect(i >= j && k >= l && 10 * i + j >= 10 * k + l).toBe(true);
      }
    }),
  );
});

test("a threshold leaves out the small integrals, and no others", () => {
  const integrals = randomIntegrals({ sites: 3 });
  const worst = largestDifference(readFcidump(writeFcidump(integrals, { threshold: 0.05 })), integrals);
  expect([worst > 0.03, worst <= 0.05]).toEqual([true, true]);
});

test("the writer refuses what other programs would misread", () => {
  const builder = integralsBuilder({ orbitals: 2, symmetry: 4 });
  expect(writeFcidump(builder.build())).toMatch(
    /^ &FCI NORB=2,NELEC=0,MS2=0,\n[\s\S]*&END\n +0\.0+e\+0 +0 +0 +0 +0\n$/,
  );
  expect(() => writeFcidump(builder.build(), { electrons: 2, twoSz: 1 })).toThrow(/twoSz 1/);
  builder.setOneBody(0, 1, 1);
  expect(() => writeFcidump(builder.build())).toThrow(/Hermitian/);
});
