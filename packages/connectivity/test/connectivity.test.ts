import { matrixRows } from "@manybody/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { adjacencyMatrix, siteGraph } from "../src";
import { parseAtomLabel } from "../src/atom-label";

test("labels are read in any letter case and spacing", () => {
  expect(parseAtomLabel("O3(2)")).toEqual({ element: "O", site: 2, type: "O2" });
  expect(parseAtomLabel(" CL 12 ")).toEqual({ element: "Cl", site: 11, type: "Cl" });
});

test("sites follow the labels' numbers, and a type need be given only once", () => {
  const { atoms, bonds } = siteGraph({
    connectivity: [
      ["N3", "C1", "PI"],
      ["C2", "N3(2)", 1.3, "sigma"],
    ],
  });
  expect(atoms.map(({ type }) => type)).toEqual(["C", "C", "N2"]);
  expect(bonds).toEqual([
    { from: 2, to: 0, kind: "pi" },
    { from: 1, to: 2, value: 1.3, kind: "sigma" },
  ]);
});

test("an adjacency matrix survives the trip through a graph", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 7 }), fc.func(fc.nat(3)), (size, weight) => {
      const adjacency = Array.from({ length: size }, (_, i) =>
        Array.from({ length: size }, (_, j) => (i === j ? 0 : weight(Math.min(i, j), Math.max(i, j)))),
      );
      expect(matrixRows(adjacencyMatrix(siteGraph({ adjacency })))).toEqual(adjacency);
    }),
  );
});

const ethene = [["C1", "C2"]];
test.each([
  [{ connectivity: [["C1", "2C"]] }, /^connectivity\[0\]: "2C" is not an atom label/],
  [{ connectivity: [["C1", "Xx2"]] }, /"Xx", which is no element/],
  [{ connectivity: [["C0", "C1"]] }, /from 1/],
  [{ connectivity: [...ethene, ["N2(2)", "C3"]] }, /\[1\]: "N2\(2\)" and "C2" both name site 2/],
  [
    {
      connectivity: [
        ["N1(2)", "C2"],
        ["N1(3)", "C3"],
      ],
    },
    /both name site 1/,
  ],
  [{ connectivity: [["C1", "C999999999999"]] }, /No bond names site 2/],
  [{ connectivity: [["C1", "C1"]] }, /itself/],
  [{ connectivity: [...ethene, ["C2", "C1"]] }, /each bond once/],
  [{ connectivity: [["C1", "C2", 1, "sigam"]] }, /Did you mean "sigma"/],
  [{ connectivity: [["C1", "C2", "pi", 1]] }, /Write a bond as/],
  [{ connectivity: [] }, /no bonds/],
  [
    {
      adjacency: [
        [0, 1],
        [2, 0],
      ],
    },
    /adjacency\[0\]\[1\]: .*symmetric/,
  ],
  [{ adjacency: [[1]] }, /diagonal/],
  [{ adjacency: [[0, 1], [1]] }, /adjacency\[1\]: .*same length/],
  [{ lattice: { sites: 2, bonds: [{ from: 0, to: 2 }] } }, /lattice.bonds\[0\]/],
  [{ connectivity: ethene, positions: [[0, 0, 0]] }, /2 sites, but 1 positions/],
  [
    {
      connectivity: ethene,
      positions: [
        [0, 0, 1],
        [0, 0, 1],
      ],
    },
    /C2 has the position of C1/,
  ],
  [{ connectivity: ethene, adjacency: [[0]] }, /not connectivity and adjacency/],
])("%j is refused", (source, message) => {
  expect(() => siteGraph(source)).toThrow(message);
});
