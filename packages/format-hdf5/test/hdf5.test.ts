// The fixtures were written by h5py 3.16.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readHdf5, writeHdf5 } from "../src";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

test("h5py's groups, attributes, strings and compressed big-endian arrays are read", async () => {
  const { group, names, flag } = (await readHdf5(fixture("h5py.h5"))).members;
  expect(group.attributes).toEqual({ title: "Hückel", count: 3 });
  expect(group.members.packed).toMatchObject({ shape: [2, 3], data: Float64Array.of(0, 1, 2, 3, 4, 5) });
  expect([names.data, flag.shape, flag.data[0]]).toEqual([["a", "bc"], [], 1]);
});

test("a tree reads back as it was written, with array members in two tables", async () => {
  const table = (length) => ({
    shape: [2],
    fields: { id: Float64Array.of(1, 2), values: Float64Array.from({ length: 2 * length }, (_, i) => i / 3) },
  });
  const members = {
    first: table(3),
    inner: {
      members: { second: table(5), empty: { shape: [0, 2], data: new Float64Array(0) } },
      attributes: { name: "β" },
    },
    words: {
      shape: [2, 1],
      data: ["", "größer"],
      attributes: { grid: { shape: [2], data: Int8Array.of(-1, 1) } },
    },
  };
  expect(await readHdf5(await writeHdf5({ members }))).toMatchObject({ members });
});

test("other files, cut files, cycles and wrong shapes are refused", async () => {
  await expect(readHdf5(Buffer.from("hello"), { file: "a.h5" })).rejects.toThrow(
    /^a.h5: This is not an HDF5 file/,
  );
  await expect(readHdf5(fixture("h5py.h5").subarray(0, 2000))).rejects.toThrow(/truncated.*copy it again/);
  await expect(readHdf5(fixture("cycle.h5"))).rejects.toThrow(/nests deeper/);
  await expect(writeHdf5({ members: { a: { shape: [3], data: new Float64Array(2) } } })).rejects.toThrow(
    /^a: The shape \[3\] needs 3/,
  );
});
