import { tensor } from "@manybody/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { moleculeFormat, readMolecule, readMolecules, writeMolecule, writeMolecules } from "../src";
import { BOHR, rows, SAMPLES } from "./samples";

const read = (format, text = SAMPLES[format], options = {}) => readMolecule(text, { format, ...options });
const readAll = (format, text) => [...readMolecules(text, { format })];
const close = (values, digits = 6) =>
  values.map((value) => (Array.isArray(value) ? close(value, digits) : expect.closeTo(value, digits)));
const angstroms = ({ coordinates }) => rows(coordinates, BOHR);

describe("xyz", () => {
  test("an empty comment, blank lines between frames, numbers for symbols and *^ exponents", () => {
    const [first, second] = readAll("xyz", "1\n\n8 1.5*^-3 0 0\n\n\n1\nsecond\ncl 0 1D0 0\n\n");
    expect([first.title, first.atomicNumbers, second.atomicNumbers]).toEqual([undefined, [8], [17]]);
    expect([...angstroms(first), ...angstroms(second)]).toEqual(
      close([
        [0.0015, 0, 0],
        [0, 1, 0],
      ]),
    );
  });
  test("extra columns and text after the atoms are named, and an atom too many is refused", () => {
    const frames = readAll("xyz", "1\n\nH 0 0 0 0.3\nEnergy is -0.5\n1\n\nH 0 0 1\n");
    expect(frames.map(({ notes }) => notes?.length)).toEqual([2, undefined]);
    expect(() => read("xyz", "1\n\nH 0 0 0\nH 0 0 1\n")).toThrow(/line 4.*after all 1/);
    expect(() => read("xyz", "2\n\nH 0.0 0.0\nH 0 0 1\n")).toThrow(/line 3.*line ends/);
    expect(() => read("xyz", "1\n\nH 0,5 0,0 1,0\n")).toThrow(/decimal point/);
  });
  test("custom columns are read and written", () => {
    const atomColumns = [
      { field: "partialCharges", key: "mulliken" },
      { field: "gradient", factor: -1 },
    ];
    const molecule = read("xyz", "1\n\nH 0 0 0 0.25 1 2 3\n", { atomColumns });
    expect([molecule.partialCharges, rows(molecule.gradient)]).toEqual([
      { mulliken: [0.25] },
      [[-1, -2, -3]],
    ]);
    expect(read("xyz", writeMolecule(molecule, { format: "xyz", atomColumns }), { atomColumns })).toEqual(
      molecule,
    );
    expect(() => writeMolecule(read("xyz"), { format: "xyz", atomColumns })).toThrow(
      /partialCharges.mulliken/,
    );
  });
  test("extended: eV, forces, pbc for each axis, and a Lattice without Properties", () => {
    const molecule = read("extxyz");
    expect(molecule).toMatchObject({
      energy: expect.closeTo(-1, 12),
      periodic: [true, true, false],
      extra: { note: "a b", tag: [7, 8] },
    });
    expect(molecule.gradient.get(0, 0)).toBeCloseTo(-BOHR / 27.211386245988, 12);
    const bare = readMolecule('1\nLattice="1 0 0 0 2 0 0 0 3"\nH 0 0 0\n', { file: "a.xyz" });
    expect(bare.cell.get(2, 2) * BOHR).toBeCloseTo(3, 12);
  });
});

describe("sdf and mol", () => {
  test("charge codes, M  CHG, which replaces them, and data items", () => {
    expect(read("sdf")).toMatchObject({
      formalCharges: [0, 0, -1],
      extra: { properties: { source: "drawn" } },
    });
    expect(read("sdf", SAMPLES.sdf.replace("M  END", "M  CHG  1   2   1\nM  END")).formalCharges).toEqual([
      0, 1, 0,
    ]);
  });
  test.each([
    ["an empty title", (text) => text.replace("formate", "")],
    ["a stripped title", (text) => text.replace("formate\n", "")],
    ["no version tag", (text) => text.replace("999 V2000", "")],
    ["no M  END or $$$$", (text) => text.slice(0, text.indexOf("M  END"))],
  ])("%s", (_, change) => {
    const { bonds, coordinates } = read("sdf");
    expect(read("sdf", change(SAMPLES.sdf))).toMatchObject({ bonds, coordinates });
  });
  test("V3000, with its own atom numbers and a continued line", () => {
    const molecule = read("mol");
    expect(molecule).toMatchObject({
      bonds: [{ from: 0, to: 1, type: "single" }],
      formalCharges: [0, -1],
      unpairedElectrons: [1, 0],
    });
    expect(angstroms(molecule)[1]).toEqual(close([1.4, 0, 0.5]));
  });
  test.each([
    [120, "120119"],
    [1200, "V3000"],
  ])("a chain of %i atoms, whose file has %s", (count, mark) => {
    const bonds = Array.from({ length: count - 1 }, (_, from) => ({ from, to: from + 1, type: "single" }));
    const text = writeMolecule(
      { atomicNumbers: Array(count).fill(6), coordinates: tensor([count, 3]), bonds },
      { format: "sdf" },
    );
    expect(text).toContain(mark);
    expect(read("sdf", text).bonds).toEqual(bonds);
  });
});

describe("mol2", () => {
  const head = (atoms, bonds) => `@<TRIPOS>MOLECULE\nx\n${atoms} ${bonds}\nSMALL\n@<TRIPOS>ATOM\n`;
  test("six fields, no bonds, and force-field types", () => {
    const atoms = ["OS", "HO", "ca", "CL", "Os", "C.ar", "na"].map(
      (type, at) => `${at + 1} A 0 0 ${at} ${type}\n`,
    );
    expect(read("mol2", head(7, 0) + atoms.join("")).atomicNumbers).toEqual([8, 1, 6, 17, 76, 6, 7]);
  });
  test("bond types, charges, and a lone ion", () => {
    const molecule = read(
      "mol2",
      `${SAMPLES.mol2.replace(" 3 2", " 4 3").replace("@<TRIPOS>BOND", " 4 NA 5 5 5 NA 2 NA 1.0\n$&")} 3 2 3 ar\n`,
    );
    expect(molecule.bonds.map(({ type }) => type)).toEqual(["double", "amide", "aromatic"]);
    expect([molecule.atomicNumbers[3], molecule.partialCharges.mol2]).toEqual([11, [0.5, -0.4, -0.1, 1]]);
  });
});

describe("pdb", () => {
  const atom = (serial, name, residue, { record = "HETATM", location = " ", x = 0 } = {}) =>
    `${record}${serial.padStart(5)} ${name}${location}${residue} A   1    ${x.toFixed(3).padStart(8)}   0.000   0.000\n`;
  test("without an element column", () => {
    const text = [
      [" CA ", "GLY", "ATOM  "],
      ["CA  ", " CA"],
      [" CL ", " CL"],
      ["CL1 ", "LIG"],
      ["HG11", "VAL", "ATOM  "],
      ["HG  ", " HG"],
      ["1HB ", "ALA", "ATOM  "],
      ["CA  ", "ALA", "ATOM  "],
    ]
      .map(([name, residue, record], at) => atom(String(at), name, residue, { record }))
      .join("");
    expect(read("pdb", text).atomicNumbers).toEqual([6, 20, 17, 17, 1, 80, 1, 6]);
  });
  test("hexadecimal serials and merged CONECT fields", () => {
    const text = `${atom("99999", " C  ", "LIG") + atom("186a0", " C  ", "LIG") + atom("186a1", " O  ", "LIG")}CONECT186a099999186a1\n`;
    expect(read("pdb", text).bonds.map(({ from, to }) => [from, to])).toEqual([
      [0, 1],
      [1, 2],
    ]);
  });
  test("alternate locations and several models", () => {
    const model = (x) =>
      `MODEL\n${atom("1", " C  ", "LIG", { location: "A", x }) + atom("2", " C  ", "LIG", { location: "B", x: 9 })}ENDMDL\n`;
    const frames = readAll("pdb", `${model(1) + model(2)}END\n`);
    expect(frames.map(angstroms)).toEqual(close([[[1, 0, 0]], [[2, 0, 0]]]));
    expect(frames[0].notes[0]).toMatch(/alternate/);
  });
  test("the cell and charges", () => {
    const { cell, formalCharges } = read("pdb");
    expect([rows(cell, BOHR), formalCharges]).toEqual([
      close([
        [10, 0, 0],
        [-10, 10 * Math.sqrt(3), 0],
        [0, 0, 30],
      ]),
      [1, 0],
    ]);
  });
});

describe("gro and crd", () => {
  test("velocities and time", () => {
    const { velocities, time, atomicNumbers } = read("gromacs");
    // One nm/ps is 1000 m/s, and the atomic unit 2,187,691.26 m/s.
    expect([velocities.get(0, 0) * 2187.69126, time * 2.41888433e-5, ...atomicNumbers]).toEqual(
      close([1, 2, 8, 1]),
    );
  });
  test("wide fields, x below −10 nm, numbers that wrap, and a box of nine", () => {
    const text =
      "t\n2\n99999SOL     OW99999-100.12345 -20.00000   3.00000\n    0SOL     OW    0   1.00000   2.00000   3.00000\n1 2 3 0 0 0.4 0 0.5 0.6\n";
    const molecule = read("gromacs", text);
    expect([molecule.velocities, molecule.residueNumbers]).toEqual([undefined, [99999, 100000]]);
    expect([angstroms(molecule)[0], ...rows(molecule.cell, BOHR)]).toEqual(
      close([
        [-1001.2345, -200, 30],
        [10, 0, 0],
        [4, 20, 0],
        [5, 6, 30],
      ]),
    );
  });
  test("CHARMM", () => {
    const molecule = read("charmm");
    expect(molecule).toMatchObject({
      atomicNumbers: [6, 11],
      extra: { segments: ["PROT", "IONS"], residueIds: ["1", "7"] },
    });
    expect([molecule.masses[0] / 1822.888486, ...angstroms(molecule)[1]]).toEqual(close([12.011, 4, 5, 6]));
  });
});

describe("VASP", () => {
  test("a negative scale is a volume, and the scale applies to Cartesian positions", () => {
    const expected = close(angstroms(read("poscar")));
    expect(angstroms(read("poscar"))[1]).toEqual(close([2, 2, 2]));
    expect(angstroms(read("poscar", SAMPLES.poscar.replace("2.0", "-16")))).toEqual(expected);
    expect(
      angstroms(
        read("poscar", SAMPLES.poscar.replace("Direct", "Cartesian").replace("0.5 0.5 0.5", "1 1 1")),
      ),
    ).toEqual(expected);
  });
  test("no species line, potential names, and selective dynamics", () => {
    const bare = SAMPLES.poscar.replace("Na Cl\n", "");
    expect([
      read("poscar", bare).atomicNumbers,
      read("poscar", bare.replace("salt", "K Br")).atomicNumbers,
    ]).toEqual([undefined, [19, 35]]);
    expect(read("poscar", SAMPLES.poscar.replace("Na Cl", "Fe_pv/1a2b O/77")).atomicNumbers).toEqual([26, 8]);
    const selective = read(
      "poscar",
      SAMPLES.poscar
        .replace("Direct\n0 0 0", "Selective\nDirect\n0 0 0 F F F")
        .replace("0.5\n", "0.5 T T F\n"),
    );
    expect(read("poscar", writeMolecule(selective, { format: "poscar" }))).toMatchObject({
      frozen: [true, false],
      extra: {
        freeAxes: [
          [false, false, false],
          [true, true, false],
        ],
      },
    });
  });
  test("grids have z fastest, a density per bohr³ and a potential in hartree", () => {
    expect([...read("chgcar").grid.values].map((value) => value * (2 / BOHR) ** 3)).toEqual(
      close([1, 3, 5, 2, 4, 6]),
    );
    expect([...read("locpot").grid.values]).toEqual(close([1, -1]));
  });
});

describe("cube", () => {
  const header = SAMPLES.cube.slice(0, SAMPLES.cube.indexOf(" 1.0E"));
  test("short rows, merged numbers and exponents without a letter", () => {
    expect([...read("cube", `${header}0.33004-101\n-1.0E-01-2.0E-01\n4\n`).grid.values]).toEqual([
      0.33004e-101, -0.1, -0.2, 4,
    ]);
    expect(() => read("cube", `${header}1 2 3 4 5\n`)).toThrow(/more than the 4/);
  });
  test.each([
    ["a list of orbitals", `${header.replace(" 1 -1.0", "-1 -1.0")}2 5 6\n`, [5, 6]],
    ["several values a point", header.replace("-1.0\n", "-1.0 2\n"), undefined],
  ])("%s", (_, start, orbitalNumbers) => {
    const molecule = read("cube", `${start}1 2 3 4 5 6 7 8\n`);
    expect([molecule.grid.shape, molecule.extra.orbitalNumbers]).toEqual([[1, 2, 2, 2], orbitalNumbers]);
    expect(read("cube", writeMolecule(molecule, { format: "cube" }))).toEqual(molecule);
  });
  test("negative counts mean ångström", () => {
    const molecule = read("cube", SAMPLES.cube.replace(" 1 0.5", "-1 0.5"));
    expect([molecule.grid.origin[0] * BOHR, angstroms(molecule)[0][2]]).toEqual(close([-1, 0.1]));
    expect(molecule.notes[0]).toMatch(/ångström/);
  });
});

describe("inputs and logs", () => {
  test("a Z-matrix has its distances, angles and the sign of its dihedral angle", () => {
    const molecule = read("gaussianinput");
    const [o1, o2, h1, h2] = angstroms(molecule);
    expect(molecule).toMatchObject({ method: "b3lyp", basisName: "6-31g*", charge: 0, twoSz: 0 });
    const [sine, cosine] = [Math.sin, Math.cos].map((f) => 0.97 * f((100 * Math.PI) / 180));
    // Seen along the bond, from the first oxygen to the second, a positive angle turns clockwise, which is from x to y.
    const twist = (-115 * Math.PI) / 180;
    expect([o1, o2, h1, h2]).toEqual(
      close([
        [0, 0, 0],
        [0, 0, 1.45],
        [sine, 0, cosine],
        [sine * Math.cos(twist), sine * Math.sin(twist), 1.45 - cosine],
      ]),
    );
  });
  test("QCSchema, alone and in a result", () => {
    expect(read("qcschema").coreCharges).toEqual([2, 0]);
    expect(
      read("qcschema", `{"molecule": ${SAMPLES.qcschema}, "driver": "energy", "return_result": -2.8}`).energy,
    ).toBe(-2.8);
  });
  test("GAMESS takes the last geometry and leaves out an approximate Hessian", () => {
    const { coordinates, energy, gradient, hessian, masses } = read("gamess");
    expect([
      coordinates.get(0, 2),
      energy,
      gradient.get(0, 2),
      hessian.get(0, 0),
      hessian.get(1, 0),
      masses[0] / 1822.888486,
    ]).toEqual(close([1, -0.4665818504, -2e-5, 0.1, -0.02, 1.00782]));
  });
  test("Gaussian's integrals come in physicists' order, with a negative attraction", () => {
    const { integrals, energy } = read("gaussianlog");
    expect([
      integrals.overlap.get(0, 1),
      integrals.nuclearAttraction.get(0, 1),
      integrals.repulsion.get(0, 1, 0, 1),
      integrals.repulsion.get(0, 0, 1, 1),
      energy,
    ]).toEqual([0.6593, -1.19, 0.5697, 0.297, -1.1167]);
  });
  test("ORCA and Q-Chem", () => {
    expect(read("orcalog")).toMatchObject({
      atomicNumbers: [53],
      coreCharges: [25],
      charge: -1,
      energy: -297.25,
      dipole: [0, 0, -1.5],
      extra: { scfEnergies: [-297.1, -297.2] },
    });
    const lithium = read("qchemlog");
    expect(lithium).toMatchObject({
      runType: "freq",
      method: "hf",
      twoSz: 1,
      orbitals: [{ occupations: [1, 1] }, { occupations: [1, 0], energies: [-2.3379, 0.1023] }],
    });
    expect([lithium.dipole[2], lithium.hessian.get(2, 2), lithium.extra.enthalpy.total * 627.5095]).toEqual(
      close([1, 0.4, 1.481], 4),
    );
  });
});

describe("writing", () => {
  const molecules = fc
    .record({
      title: fc.string({ unit: fc.constantFrom(...'a \n$@[<#%!-1"=') }),
      atoms: fc.array(
        fc.tuple(
          fc.integer({ min: 1, max: 118 }),
          ...Array(3).fill(fc.double({ min: -900, max: 900, noNaN: true })),
        ),
        { minLength: 1 },
      ),
    })
    .map(({ title, atoms }) => ({
      title,
      atomicNumbers: atoms.map(([number]) => number),
      coordinates: tensor([atoms.length, 3], Float64Array.from(atoms.flatMap(([, ...position]) => position))),
      cell: tensor([3, 3], Float64Array.of(9, 0, 0, 1, 8, 0, 2, 3, 7)),
    }));
  test.each(["xyz", "extxyz", "sdf", "mol", "mol2", "pdb", "poscar", "fchk", "gaussianinput", "qcschema"])(
    "%s keeps any atoms, under any title",
    (format) => {
      fc.assert(
        fc.property(molecules, (molecule) => {
          const frames = Array(moleculeFormat(format).many === "frames" ? 2 : 1).fill(molecule);
          const back = readAll(format, writeMolecules(frames, { format }));
          expect(back.map(({ atomicNumbers, coordinates }) => [atomicNumbers, rows(coordinates)])).toEqual(
            frames.map(() => [molecule.atomicNumbers, close(rows(molecule.coordinates), 2)]),
          );
        }),
        { numRuns: 40 },
      );
    },
  );
  test.each(["sdf", "mol", "mol2", "pdb", "cube", "qcschema"])(
    "%s gives back all that it reads, without a warning",
    (format) => {
      const warnings = [];
      const text = writeMolecule(read(format), { format, onWarning: (message) => warnings.push(message) });
      expect(read(format, text)).toMatchObject(read(format));
      expect(warnings).toEqual([]);
    },
  );
  test("what is dropped is said, and what is missing is named", () => {
    const warnings = [];
    writeMolecule(read("mol2"), { file: "out.xyz", onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringMatching(/no place for bonds, partialCharges.mol2, atomNames/)]);
    expect(() => writeMolecule(read("xyz"), { format: "molden" })).toThrow(/needs basis and orbitals/);
    expect(() => writeMolecule(read("xyz"), { format: "gromacs" })).toThrow(/not written/);
    expect(() => writeMolecule({ ...read("xyz"), atomicNumbers: [1] }, { format: "xyz" })).toThrow(
      /coordinates.*1 × 3/,
    );
  });
});
