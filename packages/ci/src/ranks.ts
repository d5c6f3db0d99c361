// The colexicographic rank of a determinant among all that its kind of space can hold.

import { type Determinant, type DeterminantSpace, fromModes, own } from "./space";

function choose(n: number, k: number): bigint {
  let value = 1n;
  for (let step = 0; step < k; step++) value = (value * BigInt(n - step)) / BigInt(step + 1);
  return value;
}

const rankOf = (list: readonly number[]): bigint =>
  list.reduce((rank, orbital, at) => rank + choose(orbital, at + 1), 0n);

function listOf(rank: bigint, length: number, orbitals: number): number[] {
  const list: number[] = [];
  for (let left = rank, orbital = orbitals - 1; list.length < length; orbital--) {
    const below = choose(orbital, length - list.length);
    if (below > left) continue;
    left -= below;
    list.unshift(orbital);
  }
  return list;
}

/** In a full space the up string counts slowest. In a generalized one, down orbitals count on from the up ones. */
export function determinantRank(space: DeterminantSpace, determinant: Determinant): bigint {
  own(space).wordsOf(determinant);
  const { up, down } = determinant;
  if (space.kind === "generalized")
    return rankOf([...up, ...down.map((orbital) => orbital + space.orbitals)]);
  return space.kind === "doci" ? rankOf(up) : rankOf(up) * choose(space.orbitals, down.length) + rankOf(down);
}

/** The index of the determinant with this rank, or −1. */
export function indexOfRank(space: DeterminantSpace, rank: bigint): number {
  const { kind, orbitals, particles, reference } = space;
  const strings = kind === "full" ? choose(orbitals, reference.down.length) : 1n;
  const [length, range] =
    kind === "generalized" ? [particles, 2 * orbitals] : [reference.up.length, orbitals];
  if (rank < 0n || rank / strings >= choose(range, length)) return -1;
  const first = listOf(rank / strings, length, range);
  if (kind !== "generalized")
    return space.indexOf({
      up: first,
      down: kind === "doci" ? first : listOf(rank % strings, reference.down.length, orbitals),
    });
  return space.indexOf(fromModes(first, orbitals));
}
