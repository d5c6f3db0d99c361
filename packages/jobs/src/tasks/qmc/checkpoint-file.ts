import { InputError } from "@manybody/core";
import type { Hdf5Group, Hdf5Numbers } from "@manybody/format-hdf5";
import type { Checkpoint, Report } from "@manybody/qmc";
import { type JobFiles, readWhole } from "../../files";

const FORMAT = "manybody-qmc";
const FORMAT_VERSION = 1;

const REPORT_KEYS = [
  "iteration",
  "shift",
  "numerator",
  "numeratorImaginary",
  "reference",
  "referenceImaginary",
  "population",
  "determinants",
  "spawns",
  "attempts",
  "seconds",
] as const satisfies readonly (keyof Report)[];

/** Empty lists are left out. */
function groupOf(lists: Record<string, Hdf5Numbers>): Hdf5Group["members"] {
  return Object.fromEntries(
    Object.entries(lists).flatMap(([name, data]) =>
      data.length > 0 ? [[name, { shape: [data.length], data }]] : [],
    ),
  );
}

/** As HDF5, either whole or not at all. Returns where it is. */
export async function writeCheckpoint(
  files: JobFiles,
  path: string,
  checkpoint: Checkpoint,
): Promise<string> {
  const { writeHdf5 } = await import("@manybody/format-hdf5");
  const { method, referenceEnergy, fingerprint, state, reports, words, re, im, core } = checkpoint;
  const numbers = Object.entries({ ...state, referenceEnergy }).map(([name, value]) => [
    name,
    Float64Array.of(value),
  ]);
  const bytes = await writeHdf5({
    attributes: { format: FORMAT, formatVersion: FORMAT_VERSION, method },
    members: {
      ...groupOf({ fingerprint: Float64Array.from(fingerprint), words, re, im, core }),
      state: { members: groupOf(Object.fromEntries(numbers)) },
      reports: {
        members: groupOf(
          Object.fromEntries(
            REPORT_KEYS.map((key) => [key, Float64Array.from(reports, (report) => report[key])]),
          ),
        ),
      },
    },
  });
  return files.write(path, (write) => write(bytes));
}

/** Nothing if no run has written there. */
export async function readCheckpoint(files: JobFiles, file: string): Promise<Checkpoint | undefined> {
  const pieces = files.readOutput?.(file);
  if (!pieces) return undefined;
  const { readHdf5 } = await import("@manybody/format-hdf5");
  const root = await readHdf5(await readWhole({ read: () => pieces }, file), { file });
  const { format, formatVersion, method } = root.attributes ?? {};
  if (format !== FORMAT)
    throw new InputError("This is not a checkpoint of manybody's. Name another file.", { file });
  if (Number(formatVersion) > FORMAT_VERSION)
    throw new InputError("The checkpoint has a newer format version. Update manybody to read it.", { file });
  const lists = ({ members }: Hdf5Group): Record<string, Float64Array | undefined> =>
    Object.fromEntries(
      Object.entries(members).flatMap(([name, node]) =>
        "data" in node ? [[name, node.data as Float64Array]] : [],
      ),
    );
  const [top, state, columns] = [root, root.members.state, root.members.reports].map((node) =>
    node && "members" in node ? lists(node) : {},
  );
  const count = columns.iteration?.length ?? 0;
  if (
    !top.words ||
    !top.re ||
    !top.fingerprint ||
    !state.referenceEnergy ||
    REPORT_KEYS.some((key) => (columns[key]?.length ?? 0) !== count)
  )
    throw new InputError("The checkpoint is damaged. Use an earlier one.", { file });
  const { referenceEnergy, ...numbers } = Object.fromEntries(
    Object.entries(state).map(([name, list]) => [name, list?.[0] as number]),
  );
  return {
    method: method as Checkpoint["method"],
    referenceEnergy,
    fingerprint: [...top.fingerprint],
    state: numbers as unknown as Checkpoint["state"],
    reports: Array.from(
      { length: count },
      (_, at) => Object.fromEntries(REPORT_KEYS.map((key) => [key, columns[key]?.[at]])) as unknown as Report,
    ),
    words: Int32Array.from(top.words),
    re: top.re,
    im: top.im ?? new Float64Array(0),
    core: Int32Array.from(top.core ?? []),
  };
}
