// Reading and writing where the format is a name, or is to be found.

import { InputError, locateError, type Molecule } from "@manybody/core";
import type { MoleculeFormat, ReadOptions, WriteOptions } from "./format";
import { detectMoleculeFormat, moleculeFormat, moleculeFormats } from "./registry";
import type { Chunk } from "./text/source";

interface Choice {
  /** By default found from `file`, and then from the content. */
  readonly format?: string;
  readonly file?: string;
}

function chosen({ format, file }: Choice, content?: Chunk): MoleculeFormat {
  try {
    const found = format === undefined ? detectMoleculeFormat({ file, content }) : moleculeFormat(format);
    if (found) return found;
    throw new InputError(
      `The format is not recognised. Name it: one of ${moleculeFormats.map(({ name }) => name).join(", ")}.`,
    );
  } catch (error) {
    throw locateError(error, { file });
  }
}

/** The first frame of a file, or its main record. */
export function readMolecule(content: Chunk, options: ReadOptions & Choice = {}): Molecule {
  return chosen(options, content).read(content, options);
}

/** Each frame of a file, as it is asked for. */
export function readMolecules(content: Chunk, options: ReadOptions & Choice = {}): Iterable<Molecule> {
  return chosen(options, content).readAll(content, options);
}

export function writeMolecule(molecule: Molecule, options: WriteOptions & Choice): string {
  return chosen(options).write(molecule, options);
}

export function writeMolecules(molecules: Iterable<Molecule>, options: WriteOptions & Choice): string {
  return [...chosen(options).writeAll(molecules, options)].join("");
}
