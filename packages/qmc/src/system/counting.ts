import { InputError } from "@manybody/core";
import { Labels } from "./charges";
import type { SystemData } from "./data";

/** For each spin: the reference's occupied modes, and its empty ones. */
export function spinBlocks({
  sites,
  modes,
  reference,
}: SystemData): { occupied: number[]; empty: number[] }[] {
  const filled = new Set(reference);
  return [0, sites].map((first) => {
    const own = Array.from({ length: Math.min(sites, modes - first) }, (_, at) => first + at);
    return {
      occupied: own.filter((mode) => filled.has(mode)),
      empty: own.filter((mode) => !filled.has(mode)),
    };
  });
}

export function checkedLevel(
  { up, down }: SystemData,
  level: number = up + down,
  key = "excitationLevel",
): number {
  if (Number.isInteger(level) && level >= 0) return Math.min(level, up + down);
  throw new InputError(`Give a whole number from 0, not ${level}.`, { key: [key] });
}

type Counts = Map<number, bigint>;

function addTo(counts: Counts, label: number, count: bigint): void {
  counts.set(label, (counts.get(label) ?? 0n) + count);
}

/** By size and then by label, the number of subsets of these modes. */
function subsetCounts(modes: readonly number[], most: number, labels: Labels, sign: number): Counts[] {
  const counts = Array.from({ length: most + 1 }, (): Counts => new Map());
  counts[0].set(0, 1n);
  for (const mode of modes)
    for (let size = most - 1; size >= 0; size--)
      for (const [label, count] of counts[size])
        addTo(counts[size + 1], labels.combined(label, labels.ofMode[mode], sign), count);
  return counts;
}

/** `accepts` is asked about the change of the label from the reference's. */
export function countDeterminants(
  data: SystemData,
  level: number,
  accepts: (change: number) => boolean,
): bigint {
  const labels = new Labels(data);
  function product(first: Counts, second: Counts, into: Counts = new Map()): Counts {
    for (const [one, count] of first)
      for (const [other, factor] of second) addTo(into, labels.combined(one, other), count * factor);
    return into;
  }
  const [ups, downs] = spinBlocks(data).map(({ occupied, empty }) => {
    const most = Math.min(level, occupied.length, empty.length);
    const particles = subsetCounts(empty, most, labels, 1);
    return subsetCounts(occupied, most, labels, -1).map((holes, moves) => product(holes, particles[moves]));
  });
  const total: Counts = new Map();
  const upTo: Counts = new Map();
  // As the up level falls, more down levels are allowed.
  for (let upLevel = ups.length - 1, downLevel = 0; upLevel >= 0; upLevel--) {
    for (; downLevel < downs.length && upLevel + downLevel <= level; downLevel++)
      for (const [label, count] of downs[downLevel]) addTo(upTo, label, count);
    product(ups[upLevel], upTo, total);
  }
  return [...total].reduce((sum, [label, count]) => (accepts(label) ? sum + count : sum), 0n);
}
