// Small files of our own, one or more for each format, and wave functions to write.

import { seededRandom, tensor } from "@manybody/core";
import { basisOverlap, moleculeFormat } from "../src";

export const BOHR = 0.529177210903;

export const rows = (matrix, unit = 1) =>
  Array.from({ length: matrix.shape[0] }, (_, row) =>
    Array.from({ length: matrix.shape[1] }, (_, at) => matrix.get(row, at) * unit),
  );

/** Orthonormal orbitals over shells given as [atom, l, pure]. */
export function waveFunction(shells, { seed = 1, unrestricted = false, count = 6 } = {}) {
  const random = seededRandom(seed);
  const basis = shells.map(([atom, angularMomentum, pure]) => {
    const exponents = [1.5 + 3 * random(), 0.3 + 0.6 * random()];
    const cross =
      ((2 * Math.sqrt(exponents[0] * exponents[1])) / (exponents[0] + exponents[1])) **
      (angularMomentum + 1.5);
    const length = Math.sqrt(0.16 + 0.49 + 2 * 0.28 * cross);
    return { atom, angularMomentum, pure, exponents, coefficients: [0.4 / length, 0.7 / length] };
  });
  const molecule = {
    title: "sample",
    atomicNumbers: [3, 1],
    coordinates: tensor([2, 3], Float64Array.of(0.1, -0.2, 0.3, 0.8, 0.5, -0.9)),
    energy: -7.5,
    basis,
  };
  const S = rows(basisOverlap(molecule));
  const product = (a, b) =>
    S.reduce((total, row, i) => total + a[i] * row.reduce((sum, value, j) => sum + value * b[j], 0), 0);
  function set(spin, occupied) {
    const vectors = [];
    while (vectors.length < Math.min(count, S.length)) {
      let vector = S.map(() => random() - 0.5);
      for (const other of [...vectors, ...vectors]) {
        const share = product(vector, other);
        vector = vector.map((value, at) => value - share * other[at]);
      }
      const length = Math.sqrt(product(vector, vector));
      vectors.push(vector.map((value) => value / length));
    }
    return {
      spin,
      occupations: vectors.map((_, at) => occupied[at] ?? 0),
      energies: vectors.map((_, at) => at / 4 - 1),
      coefficients: tensor([vectors.length, S.length], Float64Array.from(vectors.flat())),
    };
  }
  return {
    ...molecule,
    orbitals: unrestricted ? [set("up", [1, 1, 1]), set("down", [1])] : [set("both", [2, 2])],
  };
}

const small = waveFunction(
  [
    [0, 0, false],
    [0, 2, true],
    [1, 1, false],
  ],
  { count: 3 },
);

export const SAMPLES = {
  xyz: "3\nwater\nO 0.0 0.0 0.1173\nH 0.0 0.7572 -0.4692\nH 0.0 -0.7572 -0.4692\n",
  extxyz:
    '2\nLattice="4 0 0 0 5 0 0 0 6" Properties=species:S:1:pos:R:3:forces:R:3:tag:I:1 energy=-27.211386245988 pbc="T T F" note="a b"\nNa 0.0 0.0 0.0 1.0 0.0 0.0 7\nCl 2.0 2.5 3.0 -1.0 0.0 0.0 8\n',
  sdf: `formate
  sample

  3  2  0  0  0  0  0  0  0  0999 V2000
    0.0000    0.0000    0.0000 C   0  0
    1.0900    0.6300    0.0000 O   0  0
   -1.0900    0.6300    0.0000 O   0  5
  1  2  2  0
  1  3  1  0
M  END
> <source>
drawn

$$$$
`,
  mol: `methyl
  sample

  0  0  0     0  0            999 V3000
M  V30 BEGIN CTAB
M  V30 COUNTS 2 1 0 0 0
M  V30 BEGIN ATOM
M  V30 7 C 0.0 0.0 0.0 0 RAD=2
M  V30 9 O 1.4 0.0 -
M  V30 0.5 0 CHG=-1
M  V30 END ATOM
M  V30 BEGIN BOND
M  V30 1 1 7 9
M  V30 END BOND
M  V30 END CTAB
M  END
`,
  mol2: `# a comment
@<TRIPOS>MOLECULE
amide
 3 2
SMALL
USER_CHARGES

@<TRIPOS>ATOM
 1 C1 0.0 0.0 0.0 C.2 1 FOR 0.5
 2 O1 1.2 0.0 0.0 O.2 1 FOR -0.4
 3 N1 -0.7 1.1 0.0 N.am 1 FOR -0.1
@<TRIPOS>BOND
 1 1 2 2
 2 1 3 am
`,
  pdb: `TITLE     two atoms
CRYST1   10.000   20.000   30.000  90.00  90.00 120.00 P 1           1
ATOM      1  N   GLY A   1       1.000   2.000   3.000  1.00 10.00           N1+
ATOM      2  CA  GLY A   1       2.400   2.000   3.000  0.50 20.00           C
CONECT    1    2
END
`,
  gromacs:
    "water, t= 2.0\n    2\n    1SOL     OW    1   0.100   0.200   0.300  1.0000  0.0000  0.0000\n    1SOL    HW1    2   0.190   0.200   0.300  0.0000 -2.0000  0.0000\n   2.00000   3.00000   4.00000\n",
  charmm:
    "* two atoms\n*\n    2\n    1    1 ALA  CA     1.00000   2.00000   3.00000 PROT 1     12.01100\n    2    2 SOD  SOD    4.00000   5.00000   6.00000 IONS 7     22.99000\n",
  poscar: "salt\n2.0\n0 1 1\n1 0 1\n1 1 0\nNa Cl\n1 1\nDirect\n0 0 0\n0.5 0.5 0.5\n",
  chgcar: "box\n1.0\n2 0 0\n0 2 0\n0 0 2\nHe\n1\nDirect\n0 0 0\n\n2 1 3\n1.0 2.0 3.0 4.0 5.0\n6.0\n",
  locpot:
    "box\n1.0\n2 0 0\n0 2 0\n0 0 2\nHe\n1\nDirect\n0 0 0\n\n1 1 2\n27.211386245988 -.27211386245988E+02\n",
  cube: "density\nof helium\n 1 -1.0 -1.0 -1.0\n 1 0.5 0.0 0.0\n 2 0.0 0.5 0.0\n 2 0.0 0.0 0.5\n 2 0.0 0.0 0.0 0.1\n 1.0E-01 2.0E-01\n 3.0E-01 4.0E-01\n",
  ...Object.fromEntries(
    ["fchk", "molden", "molekel", "wfn", "wfx"].map((name) => [name, moleculeFormat(name).write(small)]),
  ),
  mwfn: `# sample
Wfntype= 0
Charge= 0.0
Naelec= 1.0
Nbelec= 1.0
E_tot= -2.5E+00
Ncenter= 1
$Centers
 1 He 2 2.0 0.0 0.0 0.529177210903
Nbasis= 6
Nindbasis= 1
Nshell= 1
Nprimshell= 1
$Shell types
 2
$Shell centers
 1
$Shell contraction degrees
 1
$Primitive exponents
 1.5E+00
$Contraction coefficients
 1.0E+00

Index= 1
Type= 0
Energy= -9.0E-01
Occ= 2.0
Sym= ?
$Coeff
 0.0 1.0 0.0 0.0 0.0
 0.0
`,
  gaussianinput:
    "%mem=1GB\n#p b3lyp/6-31g* opt\n\nperoxide\n\n0 1\nO\nO 1 roo\nH 1 0.97 2 100.0\nH 2 0.97 1 100.0 3 -twist\n\nroo=1.45\ntwist=115.0\n\n",
  qcschema:
    '{\n "schema_name": "qcschema_molecule",\n "symbols": ["He", "He"],\n "geometry": [0, 0, 0, 0, 0, 5.6],\n "real": [true, false],\n "molecular_multiplicity": 1\n}\n',
  gamess: ` $DATA
hydrogen atom
C1       0
H           1.0      0.0000000000      0.0000000000      0.0000000000
   STO     3

 $END
 COORDINATES OF SYMMETRY UNIQUE ATOMS (ANGS)
   ATOM   CHARGE       X              Y              Z
 ------------------------------------------------------------
 H           1.0   0.0000000000   0.0000000000   0.5291772109
 $GRAD
E=       -0.4665818504  GMAX=   0.0000000  GRMS=   0.0000000
H            1.    1.0000000000E-05    0.0000000000E+00   -2.0000000000E-05
 $END
 $HESS
ENERGY IS       -0.4665818504 E(NUC) IS        0.0000000000
 1  1 1.00000000E-01-2.00000000E-02 0.00000000E+00
 2  1-2.00000000E-02 3.00000000E-01 0.00000000E+00
 3  1 0.00000000E+00 0.00000000E+00 4.00000000E-01
 $END
CAUTION, APPROXIMATE HESSIAN!
 $HESS
ENERGY IS       -0.4665818504 E(NUC) IS        0.0000000000
 1  1 9.00000000E-01 0.00000000E+00 0.00000000E+00
 $END
ATOMIC MASSES
     1.00782
`,
  gaussianlog: ` Entering Gaussian System
 Charge =  0 Multiplicity = 1
                         Standard orientation:
 ---------------------------------------------------------------------
 Center     Atomic      Atomic             Coordinates (Angstroms)
 ---------------------------------------------------------------------
      1          1           0        0.000000    0.000000    0.370000
      2          1           0        0.000000    0.000000   -0.370000
 ---------------------------------------------------------------------
    NBasis =   2  MinDer = 0  MaxDer = 0
 *** Overlap ***
                1             2
      1  0.100000D+01
      2  0.659300D+00  0.100000D+01
 ***** Potential Energy *****
                1             2
      1  0.188000D+01
      2  0.119000D+01  0.188000D+01
 *** Dumping Two-Electron integrals ***
 I=  2 J=  2 K=  1 L=  1 Int=  0.569700000000D+00
 I=  2 J=  1 K=  2 L=  1 Int=  0.297000000000D+00
 SCF Done:  E(RHF) =  -1.11670000000     A.U. after    1 cycles
`,
  orcalog: `   * O   R   C   A *
CARTESIAN COORDINATES (A.U.)
----------------------------
  NO LB      ZA    FRAG     MASS         X           Y           Z
   0 I    25.0000*   0   126.900    0.000000    0.000000    1.500000

 Total Charge           Charge          ....   -1
SCF ITERATIONS
ITER       Energy         Delta-E        Max-DP
  0   -297.1000000000   0.000000000000 0.11143689
  1   -297.2000000000  -0.100000000000 0.01000000
 * SUCCESS *
FINAL SINGLE POINT ENERGY      -297.250000000000
Total Dipole Moment    :      0.00000       0.00000      -1.50000
`,
  qchemlog: ` Welcome to Q-Chem
User input:
$molecule
0 2
$end
$rem
JOBTYPE freq
METHOD = HF
BASIS sto-3g
$end
             Standard Nuclear Orientation (Angstroms)
    I     Atom           X                Y                Z
 ----------------------------------------------------------------
    1      Li      0.0000000000     0.0000000000     0.5291772109
 ----------------------------------------------------------------
 There are        2 alpha and        1 beta electrons
 Total energy in the final basis set =       -7.3155259813
                    Orbital Energies (a.u.)
 --------------------------------------------------------------
 Alpha MOs
 -- Occupied --
 -2.3692  -0.1801
  1 A1     2 A1
 Beta MOs
 -- Occupied --
 -2.3379
 -- Virtual --
  0.1023
 --------------------------------------------------------------
    Dipole Moment (Debye)
         X       0.0000      Y       0.0000      Z       2.5417
 Hessian of the SCF Energy
            1           2
    1   0.1000000   0.0200000
    2   0.0200000   0.3000000
    3   0.0000000   0.0000000
            3
    1   0.0000000
    2   0.0000000
    3   0.4000000
   Atom    1 Element Li Has Mass    7.01600
   Rotational Symmetry Number is   1
   Total Enthalpy:                1.481 kcal/mol
`,
  // The radial norm of exp(−r²) is (π/128)^¼, and that of r exp(−r²) is (9π/2048)^¼.
  cp2klog: ` Atomic Energy Calculation             Boron [B]            Atomic number:    5
 All Electron Basis
 ***** Uncontracted Gaussian Type Orbitals *****
 s Exponents:                    1                                    9.00000000
 *****
 Pseudopotential Basis
 ***** Contracted Gaussian Type Orbitals *****
 s Functions
       1.000000       2.526475
 p Functions
       1.000000       2.917322
 *****
          Core Charge                                                        3.0
 Energy components [Hartree]           Total Energy ::           -2.600000000000
 Orbital energies  State     L     Occupation   Energy[a.u.]          Energy[eV]
                       1     0          2.000      -0.340000           -9.251871
                       1     1          1.000      -0.130000           -3.537480
 Atomic orbital expansion coefficients []
    ORBITAL      L = 0      State =   1
        1.000000000000000E+00
    ORBITAL      L = 1      State =   1
        1.000000000000000E+00
`,
};
