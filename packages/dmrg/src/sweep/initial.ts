// A random state to start from. Its charges follow some configurations, from evenly spread particles to those that fill the lowest levels.

import { InputError } from "@manybody/core";
import { type Dtype, partsOf } from "@manybody/linalg";
import type { Chain, PlacedProduct } from "../chain/chain";
import { Bond, Fused } from "../tensors/spaces";
import { newTensor, orthonormalized, type State, type Tensor } from "../tensors/tensor";

type List = readonly number[];

const PATHS = 16;
const MOST_ATTEMPTS = 20_000;

/** By position and mode, what the terms on that site alone charge for one particle. */
export function siteEnergies(chain: Chain, products: readonly PlacedProduct[]): number[][] {
  const energies = chain.sites.map(({ modes }) => modes.map(() => 0));
  for (const { factors, re } of products) {
    if (factors.length !== 1) continue;
    const own = energies[chain.positions[factors[0].site]];
    for (const [to, from, amplitude] of factors[0].entries)
      if (to === from && from >= 1 && from <= own.length) own[from - 1] += re * amplitude;
  }
  return energies;
}

const capacityOf = (chain: Chain, position: number, mode: number): number =>
  Math.max(...chain.sites[position].states.map(({ occupations }) => occupations[mode]));

/** The mean occupation by position and mode: spread evenly, and with the lowest levels filled first. */
function profiles(chain: Chain, energies: readonly List[], sector: List): number[][][] {
  const [even, lowest] = [0, 1].map(() => energies.map((own) => own.map(() => 0)));
  sector.forEach((count, counter) => {
    const modes = chain.sites.flatMap(({ counters }, position) => {
      const mode = counters.indexOf(counter);
      return mode < 0
        ? []
        : [
            {
              position,
              mode,
              capacity: capacityOf(chain, position, mode),
              level: Number(energies[position][mode].toPrecision(9)),
            },
          ];
    });
    const rooms = new Map<number, number>();
    for (const { level, capacity } of modes.toSorted((a, b) => a.level - b.level))
      rooms.set(level, (rooms.get(level) ?? 0) + capacity);
    let total = 0;
    const shares = new Map(
      Array.from(rooms, ([level, room]) => {
        total += room;
        return [level, Math.max(0, Math.min(1, (count - total + room) / (room || 1)))];
      }),
    );
    for (const { position, mode, capacity, level } of modes) {
      even[position][mode] = (capacity * count) / (total || 1);
      lowest[position][mode] = capacity * (shares.get(level) as number);
    }
  });
  return [even, lowest];
}

/** The charge at each bond of one configuration with the sector's counts, near the wanted occupations. */
function pathNear(chain: Chain, wanted: readonly List[], sector: List, jitter: () => number): number[] {
  const [left, lag, room, sharedRoom] = [[...sector], ...[0, 1, 2].map(() => sector.map(() => 0))];
  function countRoom(position: number, sign: number): void {
    const { counters, states } = chain.sites[position];
    for (const [mode, counter] of counters.entries())
      room[counter] += sign * capacityOf(chain, position, mode);
    // Without double occupancy, up and down share their room.
    if (counters.length > 0)
      sharedRoom[counters[0]] +=
        sign * Math.max(...states.map(({ occupations }) => occupations[0] + (occupations[1] ?? 0)));
  }
  for (const position of chain.sites.keys()) countRoom(position, 1);
  const path = [0];
  for (const [position, { counters, states }] of chain.sites.entries()) {
    countRoom(position, -1);
    const costs = states.map(({ occupations }) => {
      const rest = counters.map((counter, mode) => left[counter] - occupations[mode]);
      if (
        rest.some((count, mode) => count < 0 || count > room[counters[mode]]) ||
        rest[0] + (rest[1] ?? 0) > sharedRoom[counters[0]]
      )
        return Number.POSITIVE_INFINITY;
      return counters.reduce(
        (cost, counter, mode) => cost + (lag[counter] + wanted[position][mode] - occupations[mode]) ** 2,
        jitter(),
      );
    });
    const state = costs.indexOf(Math.min(...costs));
    for (const [mode, counter] of counters.entries()) {
      left[counter] -= states[state].occupations[mode];
      lag[counter] += wanted[position][mode] - states[state].occupations[mode];
    }
    path.push(chain.charges.add(path[position], chain.stateCharges[position][state]));
  }
  return path;
}

/** The sectors must have one charge. */
export function randomState(
  chain: Chain,
  energies: readonly List[],
  sectors: readonly List[],
  dtype: Dtype,
  random: () => number,
): State {
  const total = chain.charges.numberOf(sectors[0]);
  const paths: number[][] = [];
  const profilesOf = new Map<List, number[][][]>();
  // Phases such as an irrep are met only by chance, and ever wilder configurations are tried.
  for (
    let attempt = 0;
    paths.length < PATHS && attempt < (paths.length > 0 ? MOST_ATTEMPTS / 10 : MOST_ATTEMPTS);
    attempt++
  ) {
    const sector = sectors[Math.floor(sectors.length * (attempt < PATHS ? 0.5 : random()))];
    if (!profilesOf.has(sector)) profilesOf.set(sector, profiles(chain, energies, sector));
    const [even, lowest] = profilesOf.get(sector) as number[][][];
    const share = Math.min(1, Math.max(0, (2 * (paths.length + 0.5)) / PATHS - 0.5));
    const wanted = even.map((own, position) =>
      own.map((value, mode) => value + share * (lowest[position][mode] - value)),
    );
    const path = pathNear(chain, wanted, sector, () => (2 + attempt / 50) * random());
    if (path[chain.length] === total) paths.push(path);
  }
  if (paths.length === 0)
    throw new InputError("No configuration with these quantum numbers was found. Choose others.", {
      key: ["domain"],
    });
  const tensors: Tensor[] = [];
  let ahead = new Bond([total], [1]);
  for (let position = chain.length - 1; position >= 0; position--) {
    const counts = new Map<number, number>();
    for (const path of paths)
      counts.set(path[position], position === 0 ? 1 : (counts.get(path[position]) ?? 0) + 1);
    const tensor = newTensor(
      new Fused(chain, ahead, position, -1),
      new Bond([...counts.keys()], [...counts.values()]),
      dtype,
    );
    for (const part of partsOf(tensor.data))
      for (let at = 0; at < part.length; at++) part[at] = random() - 0.5;
    tensors.push(orthonormalized(tensor));
    ahead = tensors[tensors.length - 1].columns;
  }
  return { direction: 1, tensors: tensors.reverse() };
}
