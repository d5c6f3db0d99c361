import { isComplex, realPart } from "@manybody/core";
import type { DmrgCheckpoint, SavedState, Sweep } from "@manybody/dmrg";
import type { Hdf5Group } from "@manybody/format-hdf5";
import type { JobFiles } from "../../files";
import { damaged, groupOf, listsOf, openCheckpoint, recordsOf, tableOf } from "../../formats/checkpoints";
import { saveTree } from "../../formats/saving";

const FORMAT = "manybody-dmrg";
const FORMAT_VERSION = 1;
const SWEEP_KEYS = [
  "bondDimension",
  "noise",
  "energy",
  "discardedWeight",
  "totalDiscardedWeight",
  "overlap",
] as const satisfies readonly (keyof Sweep)[];

function stateGroup({ direction, penalty, sectors, amplitudes, sweeps }: SavedState): Hdf5Group {
  return {
    members: {
      ...groupOf({
        direction: Int32Array.of(direction),
        penalty: Float64Array.of(penalty),
        real: realPart(amplitudes),
        imaginary: isComplex(amplitudes) ? amplitudes.im : new Float64Array(0),
      }),
      sectors: { shape: [sectors.length, sectors[0].length], data: Int32Array.from(sectors.flat()) },
      sweeps: tableOf(sweeps, SWEEP_KEYS),
    },
  };
}

export function writeCheckpoint(
  files: JobFiles,
  path: string,
  { order, structure, fingerprint, states }: DmrgCheckpoint,
): Promise<string> {
  return saveTree(files, path, {
    attributes: { format: FORMAT, formatVersion: FORMAT_VERSION },
    members: {
      ...groupOf({
        order: Int32Array.from(order),
        structure: Int32Array.from(structure),
        fingerprint: Float64Array.of(fingerprint),
      }),
      states: { members: Object.fromEntries(states.map((state, at) => [at, stateGroup(state)])) },
    },
  });
}

export async function readCheckpoint(files: JobFiles, file: string): Promise<DmrgCheckpoint | undefined> {
  const root = await openCheckpoint(files, file, FORMAT, FORMAT_VERSION);
  if (!root) return undefined;
  const { order, structure, fingerprint } = listsOf(root);
  const groups = root.members.states;
  if (!order || !structure || !fingerprint || !groups || !("members" in groups)) throw damaged(file);
  // Whole numbers as keys are listed in ascending order.
  const states = Object.values(groups.members).map((group): SavedState => {
    const { direction, penalty, real, imaginary, sectors } = listsOf(group);
    const { sweeps: table, sectors: rows } =
      "members" in group ? group.members : ({} as Hdf5Group["members"]);
    const [sweeps, shape] = [recordsOf(table, SWEEP_KEYS), rows && "shape" in rows ? rows.shape : []];
    if (!direction || !penalty || !real || !sectors || !sweeps || shape.length !== 2 || shape[0] < 2)
      throw damaged(file);
    return {
      direction: direction[0] < 0 ? -1 : 1,
      penalty: penalty[0],
      amplitudes: imaginary ? { re: real, im: imaginary } : real,
      sectors: Array.from({ length: shape[0] }, (_, row) => [
        ...sectors.subarray(row * shape[1], (row + 1) * shape[1]),
      ]),
      sweeps,
    };
  });
  return { order: [...order], structure: [...structure], fingerprint: fingerprint[0], states };
}
