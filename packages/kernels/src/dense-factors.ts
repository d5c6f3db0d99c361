// Eigenvectors and orthonormal bases of many matrices at once. Each thread reduces whole matrices, and then
// all share the vectors of each. `parts` is one array, or the real and the imaginary one.

import { InputError } from "@manybody/core";
import { type Call, withCall } from "./call";
import { Reduction } from "./dense-layout";
import { endOf, type MatrixPlace } from "./dense-sums";

// The QL method takes about n² rotations.
const ROOM_FOR_ROTATIONS = 1.5;

/** Returns each matrix's record. `room` is for rotations, in units of n². */
function reduce(
  call: Call,
  parts: readonly Float64Array[],
  matrices: readonly MatrixPlace[],
  isHermitian: boolean,
  room: number,
): number[] {
  const { heap } = call;
  const [re, im] = parts.map((part) => call.resident(part));
  const works = matrices.map(
    ({ rows, columns }) => parts.length ** 2 * rows * columns * (Math.min(rows, columns) + 100),
  );
  const records = matrices.map((matrix) => {
    const { offset, rows, columns, rowStride, columnStride } = matrix;
    if (endOf(matrix) > parts[0].length || rows * columns === 0 || (isHermitian && rows !== columns))
      throw new InputError("A block is empty, has the wrong shape, or reaches past the end of its vector.");
    const stride = rows + (rows % 2);
    const reflections = heap.allocate(8 * parts.length * columns * stride);
    const roomBytes = 16 * Math.ceil(room * rows * (rows + 16));
    const [record, phases, values, rotations] = [4 * Reduction.Words, 16 * rows, 8 * rows, roomBytes].map(
      (bytes) => heap.allocate(bytes),
    );
    heap.words.set(
      [
        re + 8 * offset,
        im ? im + 8 * offset : 0,
        rowStride,
        columnStride,
        rows,
        columns,
        stride,
        Number(isHermitian),
        reflections,
        im ? reflections + 8 * columns * stride : 0,
        phases,
        values,
        rotations,
        rotations + roomBytes,
      ],
      record / 4,
    );
    return record;
  });
  call.run("reduce", {
    record: [...records.keys()].sort((a, b) => works[b] - works[a]).map((at) => records[at]),
    chunks: records.length,
    work: works.reduce((sum, work) => sum + work, 0),
    scratchBytes: 32 * matrices.reduce((most, { rows }) => Math.max(most, rows + 1), 1),
  });
  return records;
}

/** The vectors that start from these unit vectors, as the columns of one row-major block for each matrix, back to back. */
function restore(
  call: Call,
  partCount: number,
  records: readonly number[],
  units: readonly (readonly number[])[],
): Float64Array[] {
  const { heap } = call;
  const rows = records.map((record) => heap.words[record / 4 + Reduction.Rows]);
  const length = units.reduce((sum, own, at) => sum + own.length * rows[at], 0);
  const output = heap.allocate(8 * partCount * length);
  const panels: number[] = [];
  let [offset, work] = [0, 0];
  records.forEach((record, at) => {
    const wanted = units[at].length;
    const own = [
      heap.push(Uint32Array.from(units[at])),
      wanted,
      output + 8 * offset,
      output + 8 * (length + offset),
    ];
    heap.words.set(own, record / 4 + Reduction.Units);
    for (let first = 0; first < wanted; first += 8 / partCount) panels.push(record, first);
    offset += wanted * rows[at];
    work += 3 * partCount ** 2 * wanted * rows[at] ** 2;
  });
  call.run("restore", {
    record: panels,
    chunks: panels.length / 2,
    work,
    scratchBytes: 64 * rows.reduce((most, own) => Math.max(most, own), 1),
  });
  return Array.from({ length: partCount }, (_, part) =>
    heap.doubles.slice(output / 8 + part * length, output / 8 + (part + 1) * length),
  );
}

export interface BlockEigenpairs {
  /** All of each matrix, from the chosen end of the spectrum. */
  readonly values: number[][];
  readonly vectors: Float64Array[];
}

/** Of Hermitian matrices, whose lower triangles are read. `choose` sees the eigenvalues, and says how many vectors of each it wants. */
export function eigenpairsOfBlocks(
  parts: readonly Float64Array[],
  matrices: readonly MatrixPlace[],
  end: "lowest" | "highest",
  choose?: (values: number[][]) => readonly number[],
): BlockEigenpairs {
  for (let room = choose ? ROOM_FOR_ROTATIONS : 0; ; room *= 6) {
    const result = withCall((call) => {
      const records = reduce(call, parts, matrices, true, room);
      const { words, doubles } = call.heap;
      if (records.some((record) => words[record / 4 + Reduction.RotationsEnd] === 0)) return undefined;
      const found = records.map((record, at) =>
        doubles.subarray(words[record / 4 + Reduction.Values] / 8).subarray(0, matrices[at].rows),
      );
      const sign = end === "lowest" ? 1 : -1;
      const orders = found.map((own) => Array.from(own.keys()).sort((a, b) => sign * (own[a] - own[b])));
      const values = orders.map((order, at) => order.map((index) => found[at][index]));
      const counts = choose?.(values);
      return {
        values,
        vectors: restore(
          call,
          parts.length,
          records,
          orders.map((order, at) => order.slice(0, counts?.[at] ?? 0)),
        ),
      };
    });
    if (result) return result;
    if (room === 0 || room > 30) throw new Error("The QL iteration did not converge.");
  }
}

/** The Q of each matrix's thin QR decomposition, in which R has no negative diagonal entry. */
export function basesOfBlocks(
  parts: readonly Float64Array[],
  matrices: readonly MatrixPlace[],
): Float64Array[] {
  const units = matrices.map(({ rows, columns }) => [...Array(Math.min(rows, columns)).keys()]);
  return withCall((call) => restore(call, parts.length, reduce(call, parts, matrices, false, 0), units));
}
