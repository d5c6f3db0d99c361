// SMILES through openchemlib. It is an entry of its own, since that library is large.

import { type BondType, InputError, LimitError, type Molecule, tensor, toAtomicUnits } from "@manybody/core";
import { Molecule as Structure } from "openchemlib";
import { realisticPoints } from "./molecule/drawing";
import { skeletonOf } from "./molecule/skeleton";

const LONGEST_SMILES = 2000;
const HYDROGEN = /^\[\d*H(?![a-z])/;
const NO_KEKULE_FORM =
  "An aromatic ring of the SMILES string has no Kekulé form. Write [nH] for a nitrogen like pyrrole's, or put its charge or radical in brackets.";
const TYPES: readonly BondType[] = ["unknown", "single", "double", "triple"];
// Outside brackets, SMILES has only the organic subset. The library also takes query patterns, which are no molecule.
const TOKEN =
  /\[\d*(?:[A-Z][a-z]?|[a-z]{1,2})@{0,2}(?:H\d?)?(?:[-+]\d?|\+\+|--)?(?::\d+)?\]|Cl|Br|[BCNOPSFIbcnops]|%\d\d|[\d=#:./\\()-]/y;

function tokensOf(smiles: string): string[] {
  if (smiles.length > LONGEST_SMILES)
    throw new LimitError(`A SMILES string can have ${LONGEST_SMILES} characters. Use a molecule file.`);
  if (smiles === "") throw new InputError("The SMILES string is empty. Write one, such as c1ccccc1.");
  const tokens: string[] = [];
  let depth = 0;
  for (let at = 0; at < smiles.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(smiles)?.[0];
    depth += Number(token === "(") - Number(token === ")");
    if (!token || depth < 0)
      throw new InputError(
        `The SMILES string cannot have "${smiles.slice(at, at + 8)}" at position ${at + 1}. Correct it; letter case matters.`,
      );
    tokens.push(token);
  }
  if (depth > 0 || /[-=#:/\\]($|\))/.test(smiles))
    throw new InputError("The SMILES string has an open bracket, or a bond that leads nowhere. Complete it.");
  return tokens;
}

function parsed(smiles: string): Structure {
  try {
    return Structure.fromSmiles(smiles);
  } catch (error) {
    const cause = String((error as Error).message).replace(/^.*SmilesParser:\s*|^Class\S*\s*|\.$/g, "");
    throw new InputError(
      `The SMILES string is not valid: ${cause}. Check its ring numbers, and write [nH] for a nitrogen like pyrrole's.`,
    );
  }
}

/** A flat molecule with realistic bond lengths. Its atoms come in the string's order, and most hydrogens are implicit. */
export function moleculeFromSmiles(text: string): Molecule {
  const [smiles, ...name] = text.trim().split(/\s+/);
  const tokens = tokensOf(smiles);
  // The library would move hydrogens to the end, so they pass as astatine.
  const structure = parsed(tokens.map((token) => token.replace(HYDROGEN, "[At")).join(""));
  const written = tokens.filter((token) => /^[a-z[]/i.test(token));
  structure.ensureHelperArrays(Structure.cHelperRings);
  const atoms = Array.from({ length: structure.getAllAtoms() }, (_, atom) => atom);
  const implicitHydrogens = written.map((token, atom) => {
    // Brackets list all of an atom's hydrogens. The library adds more where that makes a ring aromatic.
    const listed = /[a-zA-Z@]H(\d?)/.exec(token);
    if (token.startsWith("[")) return listed ? Number(listed[1] || 1) : 0;
    const count = structure.getImplicitHydrogens(atom);
    if (count <= Number(token === "c" || token === "b") || token !== token.toLowerCase()) return count;
    throw new InputError(NO_KEKULE_FORM);
  });
  const drawn = {
    title: name.join(" ") || smiles,
    atomicNumbers: atoms.map((atom) => (HYDROGEN.test(written[atom]) ? 1 : structure.getAtomicNo(atom))),
    coordinates: tensor(
      [atoms.length, 3],
      Float64Array.from(atoms.flatMap((atom) => [structure.getAtomX(atom), -structure.getAtomY(atom), 0])),
    ),
    bonds: Array.from({ length: structure.getAllBonds() }, (_, bond) => ({
      from: structure.getBondAtom(0, bond),
      to: structure.getBondAtom(1, bond),
      type: structure.isAromaticBond(bond) ? "aromatic" : (TYPES[structure.getBondOrder(bond)] ?? "unknown"),
    })),
    formalCharges: atoms.map((atom) => structure.getAtomCharge(atom)),
    implicitHydrogens,
  } satisfies Molecule;
  const electrons = drawn.atomicNumbers.reduce(
    (total, number, atom) => total + number + implicitHydrogens[atom],
    0,
  );
  // Only brackets can make a radical.
  if (electrons % 2 === 1 && !smiles.includes("[")) throw new InputError(NO_KEKULE_FORM);
  const points = realisticPoints(skeletonOf(drawn), implicitHydrogens);
  return {
    ...drawn,
    coordinates: tensor(
      [atoms.length, 3],
      Float64Array.from(points.flat(), (value) => toAtomicUnits(value, "angstrom")),
    ),
  };
}
