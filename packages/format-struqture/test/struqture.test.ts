import { operator, particleSpace, tensorProduct } from "@manybody/operators";
import { parseTerms } from "@manybody/operators/text";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, generator, makeSpace } from "../../operators/test/twin";
import { readStruqture, writeStruqture } from "../src";

const file = (type, items, more) =>
  JSON.stringify({
    items,
    ...more,
    serialisation_meta: { type_name: type, min_version: [2, 0, 0], version: "2.1.2" },
  });
const spaceOf = ({ subsystems }) =>
  tensorProduct(
    ...subsystems.map(({ kind, sites }) =>
      particleSpace({ kind, levels: Array(sites).fill(kind === "bosons" ? 3 : 2) }),
    ),
  );
const expectSame = (a, b, domain) =>
  expectClose(operator(a, { domain }).toDense(), operator(b, { domain }).toDense());

test.each([
  [
    file("PauliHamiltonian", [
      ["0X1Z", 0.5],
      ["1Y", "J/2"],
      ["I", 3],
    ]),
    "2*Sx(0)*Sz(1) + 4*Sy(1) + 3",
  ],
  [file("PlusMinusOperator", [["0+1-2Z", 0, 1]]), "2*i*Sp(0)*Sm(1)*Sz(2)"],
  [
    file("FermionHamiltonian", [
      ["c0c1a0a1", 1, 0],
      ["c0a1", 1, 2],
    ]),
    "-n(0)*n(1) + (1+2*i)*cdag(0)*c(1) + (1-2*i)*cdag(1)*c(0)",
  ],
  [file("FermionOperator", [["c0a1", 1, 0]]), "cdag(0)*c(1)"],
  [
    file("BosonHamiltonian", [
      ["c0c0a0a0", 1, 0],
      ["a0", 2, 0],
    ]),
    "n(0)*(n(0) - 1) + 2*(b(0) + bdag(0))",
  ],
  [file("MixedHamiltonian", [["S0Z:S0X:Ba0:Fc1a1:", 1, 0]]), "4*Sz(0)*Sx(1)*(b(0) + bdag(0))*n(1)"],
  ['{"number_spins": 3, "hamiltonian": {"items": [["0Z", 1]]}}', "2*Sz(0) + 0*Sz(2)"],
  ['{"number_modes": null, "hamiltonian": {"items": [["c0a1", 1, 0]]}}', "cdag(0)*c(1) + cdag(1)*c(0)"],
  ['{"number_modes": 1, "operator": {"items": [["c0c0", 1, 0]]}}', "bdag(0)^2"],
])("%s means %s", (content, text) => {
  const read = readStruqture(Buffer.from(`\uFEFF${content}`, "utf16le"), { parameters: { J: 4 } });
  expectSame(
    read.terms,
    parseTerms(text, { particles: read.subsystems.map(({ kind }) => kind) }),
    spaceOf(read),
  );
});

test("random operators and Hamiltonians survive both versions", () => {
  const layouts = fc.constantFrom(
    ["spin 1/2"],
    ["bosons"],
    ["spinless"],
    ["spin 1/2", "bosons", "spinless"],
    ["spinless", "spinless"],
  );
  fc.assert(
    fc.property(
      fc.noBias(fc.nat()),
      layouts,
      fc.boolean(),
      fc.constantFrom(1, 2),
      (seed, names, hermitian, version) => {
        const space = tensorProduct(...names.map((name) => makeSpace(name, names.length > 1 ? 2 : 3)));
        const random = generator(seed).terms(space, 12, true);
        const terms = hermitian ? random.plusAdjoint() : random;
        const text = writeStruqture({ terms }, { space, version });
        expect(/hamiltonian/i.test(text)).toBe(hermitian);
        expectSame(
          readStruqture(text, { particles: names[0] === "bosons" ? "bosons" : undefined }).terms,
          terms,
          space,
        );
      },
    ),
  );
});

test.each([1, 2])(
  "decay is written in the letters X and iY, and an open system reads back (version %i)",
  (version) => {
    const [lower, z] = ["Sm(0)", "Sz(0)"].map((text) => parseTerms(text, { particles: "spins" }));
    const content = { terms: z, noise: [{ left: lower, right: lower, rate: 4 }] };
    const text = writeStruqture(content, { space: makeSpace("spin 1/2", 1), version });
    expect(text).toContain('[["0X","0X",1,0],["0X","0iY",-1,0],["0iY","0X",-1,0],["0iY","0iY",1,0]]');
    const { terms, noise } = readStruqture(text);
    expect([`${terms}`, `${noise[1].right}`, noise[1].rate]).toEqual(["Sz(0)", "Sp(0) - Sm(0)", -1]);
  },
);

test.each([
  ["{\n[", /^h.json, line 2: This is not valid JSON/],
  ["{}", /no list of items/],
  [file("PauliHamiltonian", [["0x", 1]]), /items\[0\]: "0x" is no product/],
  [file("PauliHamiltonian", [["0X", "theta"]]), /items\[0\]: "theta" is not a parameter/],
  [file("FermionHamiltonian", [["c0a0", 1, 1]]), /must be real/],
  [
    file("MixedOperator", [
      ["S0Z:", 1, 0],
      ["Bc0:", 1, 0],
    ]),
    /same subsystems/,
  ],
  ['{"number_spins": 1, "hamiltonian": {"items": [["4Z", 1]]}}', /index 4/],
  ['{"items": [["c0a1", 1, 0]]}', /whether it is a Hamiltonian/],
])("%s is refused", (content, message) => {
  expect(() => readStruqture(content, { file: "h.json" })).toThrow(message);
});
