// Where two electrons go, in a heat bath or evenly.

import { requireMemory } from "@manybody/core";
import { Labels } from "../system/charges";
import type { SystemData } from "../system/data";
import type { Hamiltonian } from "../system/hamiltonian";
import { sizeOf } from "../walkers/settings";
import { AliasTables } from "./alias-tables";

export const pairIndex = (i: number, j: number): number => ((j * (j - 1)) >> 1) + i;

/** About. */
export function heatBathBytes(data: SystemData): number {
  const share = data.down === 0 ? 0.25 : data.isRestricted ? 0.75 : 1.5;
  return data.scatters
    ? AliasTables.bytesFor((share * data.sites ** 4) / new Set(new Labels(data).ofMode).size)
    : 0;
}

/**
 * For each pair i < j, its targets in proportion to |⟨ab||ij⟩| (after Holmes, Changlani and Umrigar, 2016). A draw costs the
 * same for any number of electrons, and fails if it lands on an occupied orbital. A value holds the two orbitals, and
 * the sign of a real element.
 */
export function heatBathTables(hamiltonian: Hamiltonian, labels: Labels): AliasTables {
  const { sites, isRestricted } = hamiltonian.data;
  const { ofMode } = labels;
  const all = [...ofMode.keys()];
  const withLabel = new Map(
    [...new Set(ofMode)].map((label) => [label, all.filter((mode) => ofMode[mode] === label)]),
  );
  const movable = all.map((i) => all.filter((a) => hamiltonian.couples(a, i)));
  const pairs = all.flatMap((j) => all.slice(0, j).map((i) => [i, j]));
  const hasMirror = ([i, j]: number[]): boolean => isRestricted && j >= sites && i > j - sites;

  function targetsOf([i, j]: number[]): [values: number[], weights: number[]] {
    const [values, weights]: number[][] = [[], []];
    const total = labels.combined(ofMode[i], ofMode[j]);
    for (const a of new Set([...movable[i], ...movable[j]])) {
      if (a < sites !== i < sites || a === i || a === j) continue;
      for (const b of withLabel.get(labels.combined(total, ofMode[a], -1)) ?? []) {
        if (b <= a || b < sites !== j < sites || b === i || b === j) continue;
        hamiltonian.double(a, b, i, j);
        const { re, im } = hamiltonian;
        if (re === 0 && im === 0) continue;
        values.push((a % sites) | ((b % sites) << 15) | (re < 0 ? 1 << 30 : 0));
        weights.push(sizeOf(re, im));
      }
    }
    return [values, weights];
  }
  const own = pairs.filter((pair) => !hasMirror(pair));
  const entries = own.reduce((count, pair) => count + targetsOf(pair)[0].length, 0);
  requireMemory(2 * AliasTables.bytesFor(entries), "The heat bath's table", "Use the uniform generator.");
  const tables = new AliasTables(pairs.length, entries);
  for (const pair of own) tables.add(pairIndex(pair[0], pair[1]), ...targetsOf(pair));
  for (const [i, j] of pairs.filter(hasMirror)) {
    if (i >= sites) tables.share(pairIndex(i, j), pairIndex(i - sites, j - sites), 0);
    else tables.share(pairIndex(i, j), pairIndex(j - sites, i + sites), 1);
  }
  return tables;
}

export interface UniformTables {
  /** The modes' distinct labels, and each mode's place among them. */
  readonly labelCount: number;
  readonly labels: Int32Array;
  /** For two labels, the place of their sum among all sums; for a sum and a label, the label that completes it, or −1. */
  readonly labelSums: Int32Array;
  readonly partners: Int32Array;
  /** For each label and spin, the start and the length of its modes in `alike`. */
  readonly alikeHeads: Int32Array;
  readonly alike: Int32Array;
}

export function uniformTables({ sites }: SystemData, labels: Labels): UniformTables {
  const distinct = [...new Set(labels.ofMode)];
  const allSums = distinct.flatMap((first) => distinct.map((second) => labels.combined(first, second)));
  const sums = [...new Set(allSums)];
  const groups = distinct.flatMap((label) =>
    [false, true].map((isDown) =>
      [...labels.ofMode.keys()].filter((mode) => labels.ofMode[mode] === label && mode >= sites === isDown),
    ),
  );
  let end = 0;
  return {
    labelCount: distinct.length,
    labels: labels.ofMode.map((label) => distinct.indexOf(label)),
    labelSums: Int32Array.from(allSums, (sum) => sums.indexOf(sum)),
    partners: Int32Array.from(
      sums.flatMap((sum) => distinct.map((label) => distinct.indexOf(labels.combined(sum, label, -1)))),
    ),
    alikeHeads: Int32Array.from(
      groups.flatMap(({ length }) => {
        end += length;
        return [end - length, length];
      }),
    ),
    alike: Int32Array.from(groups.flat()),
  };
}
