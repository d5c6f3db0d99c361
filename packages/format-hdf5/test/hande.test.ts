import { expect, test } from "vitest";
import { largestDifference, randomIntegrals } from "../../../tooling/test/electrons";
import { readHandeSystem, readHdf5, writeHandeSystem, writeHdf5 } from "../src";

const irreps = [0, 1, 0, 3];
const allows = (p, q, r, s) => (irreps[p] ^ irreps[q] ^ irreps[r] ^ irreps[s]) === 0;

test.each([
  {},
  { complex: true },
  { symmetry: 4 },
  { spins: "unrestricted" },
  { spins: "unrestricted", complex: true },
])("HANDE's system file keeps %j integrals", async (options) => {
  const orbitalIrreps = options.spins ? [...irreps, ...irreps] : irreps;
  const integrals = randomIntegrals({ sites: 4, electrons: 3, allows, orbitalIrreps, ...options });
  const read = await readHandeSystem(await writeHandeSystem(integrals));
  expect([largestDifference(read, integrals), read.electrons, read.twoSz, read.orbitalIrreps]).toEqual([
    0,
    3,
    1,
    orbitalIrreps,
  ]);
});

test("real integrals lie in a triangle of triangles, and another file is refused", async () => {
  const integrals = randomIntegrals({ sites: 2 });
  const { members } = (await readHdf5(await writeHandeSystem(integrals))).members.system.members.read_in
    .members.integrals;
  const chemists = ["0000", "1000", "1010", "1100", "1110", "1111"].map(([i, j, k, l]) =>
    integrals.twoBody.get(+i, +k, +j, +l),
  );
  expect([...members.coulomb_ints_ispin01.data]).toEqual(chemists);
  await expect(readHandeSystem(await writeHdf5({ members: {} }))).rejects.toThrow(/not HANDE's/);
});
