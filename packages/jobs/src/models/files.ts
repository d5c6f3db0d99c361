// Models that come from files, whose energies are in hartree. Each format's package is loaded when first needed.

import { InputError, locateError, suggestName } from "@manybody/core";
import type { TriqsArchive } from "@manybody/format-triqs";
import { tensorProduct } from "@manybody/operators";
import type { ZodString } from "zod";
import { type JobFiles, readWhole } from "../files";
import { TRIQS_FORMAT_VERSION } from "../formats/names";
import type { Fields } from "../schema/fields";
import { defineModel, type Model, type ModelType } from "./model-type";
import { wholeSpace } from "./particles";

const fileKey = ({ z }: Fields): ZodString => z.string().describe("Relative to the job file.");

async function reading<Result>(step: () => Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    throw locateError(error, { key: ["file"] });
  }
}

async function* inOrder(pieces: ReturnType<JobFiles["read"]>): AsyncIterable<Uint8Array> {
  yield* pieces;
}

export const fcidumpModel: ModelType = defineModel({
  type: "fcidump",
  description: "Integrals from an FCIDUMP file.",
  keys: (fields) => ({ file: fileKey(fields) }),
  async build({ file }, { files }) {
    const { readFcidumpStream } = await import("@manybody/format-fcidump");
    return { integrals: await reading(() => readFcidumpStream(inOrder(files.read(file)), { file })) };
  },
});

export const npzModel: ModelType = defineModel({
  type: "npz",
  description: "Integrals from the arrays e0, h1 and h2 of an npz file.",
  keys: (fields) => ({ file: fileKey(fields) }),
  async build({ file }, { files }) {
    const { readIntegralsNpz } = await import("@manybody/format-npz");
    return { integrals: readIntegralsNpz(await reading(() => readWhole(files, file)), { file }) };
  },
});

export const struqtureModel: ModelType = defineModel({
  type: "struqture",
  description: "A Hamiltonian in struqture's JSON, version 1 or 2.",
  readsParameters: true,
  keys: (fields) => ({
    file: fileKey(fields),
    particles: fields
      .choice(["bosons", "spinless-fermions"])
      .optional()
      .describe("What the modes of a version 1 file are."),
    maxOccupation: fields.positiveInteger
      .optional()
      .describe("For bosons. By default the number of particles."),
  }),
  async build({ file, particles, maxOccupation }, { files, parameters, sector }) {
    const { readStruqture } = await import("@manybody/format-struqture");
    const { terms, noise, subsystems, notes } = readStruqture(await reading(() => readWhole(files, file)), {
      file,
      particles,
      parameters,
    });
    const present = subsystems.filter(({ sites }) => sites > 0);
    if (present.length === 0)
      throw new InputError(
        "The file has no operator on any site. Check that it was filled before it was saved.",
        { file },
      );
    // In a mixed system the sector's count need not be that of the bosons.
    const spaces = present.map(({ kind, sites }) =>
      wholeSpace(kind, sites, { maxOccupation }, present.length > 1 ? {} : sector),
    );
    const ignored =
      noise.length > 0 ? ["The file's noise terms are not part of the Hamiltonian, and are left out."] : [];
    return {
      terms,
      space: spaces.length > 1 ? tensorProduct(...spaces) : spaces[0],
      notes: [...notes, ...ignored],
    };
  },
});

function operatorModel({ operators, numbers }: Required<TriqsArchive>, name: string): Model {
  const { terms, particles, sites, labels = [] } = operators[name];
  const renumbered = labels.some((label, site) => label !== String(site));
  return {
    terms,
    space: wholeSpace(particles, sites, {}, {}),
    sector: { particles: numbers.electrons, twoSz: numbers.two_sz },
    needsParticles: true,
    notes: renumbered
      ? [
          `The file's orbitals become the sites 0, 1, … in the order ${labels.map((label) => `(${label})`).join(" ")}.`,
        ]
      : [],
  };
}

export const triqsModel: ModelType = defineModel({
  type: "triqs",
  description: "An Operator, or the arrays hopping and U, from a TRIQS archive.",
  keys: (fields) => ({
    file: fileKey(fields),
    operator: fields.z.string().optional().describe("Its path in the archive, if there are several."),
  }),
  async build({ file, operator }, { files }) {
    const { readTriqs, integralsFromTriqs } = await import("@manybody/format-triqs");
    const archive = await readTriqs(await reading(() => readWhole(files, file)), { file });
    if (archive.numbers.manybody_format_version > TRIQS_FORMAT_VERSION)
      throw new InputError("The file has a newer format version. Update manybody to read it.", { file });
    const names = Object.keys(archive.operators);
    if (operator !== undefined && !names.includes(operator)) {
      throw new InputError(`The archive has no operator "${operator}". ${suggestName(operator, names)}`, {
        key: ["operator"],
      });
    }
    if (operator === undefined && names.length > 1) {
      throw new InputError(
        `The archive has several operators. Set operator to one of: ${names.join(", ")}.`,
        { key: ["operator"] },
      );
    }
    if (names.length > 0) return operatorModel(archive, operator ?? names[0]);
    try {
      return { integrals: integralsFromTriqs(archive) };
    } catch (error) {
      throw locateError(error, { file });
    }
  },
});
