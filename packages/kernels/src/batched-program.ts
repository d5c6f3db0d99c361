// Writes the program of the batched kernel, which leaves its arithmetic to a BLAS.

import {
  aligned,
  type CoupledPlan,
  type CoupledProgram,
  type CoupledTerms,
  entryOf,
  rowWords,
  Words,
} from "./groups";

// A batch and its image should stay in the second-level cache.
const LONGEST_BATCH = 192;
const MOST_MATRIX_BYTES = 64e6;
// Costs in multiply-adds of the SIMD kernels, from OpenBLAS with AVX2.
const WORK_PER_PRODUCT = 0.25;
const WORK_PER_MOVED_NUMBER = 5;
const WORK_PER_MATRIX_ENTRY = 5;
const WORK_PER_CALL = 5000;

/** Column groups in which each mode leads to the same block, so that they share a matrix. */
interface Family {
  /** Each mode and its block, by ascending mode. */
  readonly slots: readonly (readonly [mode: number, block: number])[];
  /** Groups whose modes span the same slots use only that part of the matrix. */
  readonly batches: readonly { first: number; end: number; groups: number[] }[];
}

function familiesOf({ columnGroups }: CoupledTerms): Family[] {
  const found: { blocks: Map<number, number>; groups: number[] }[] = [];
  columnGroups.forEach((members, group) => {
    if (members.length === 0) return;
    let family = found.find(({ blocks }) =>
      members.every(({ mode, block }) => (blocks.get(mode) ?? block) === block),
    );
    if (!family) {
      family = { blocks: new Map(), groups: [] };
      found.push(family);
    }
    for (const { mode, block } of members) family.blocks.set(mode, block);
    family.groups.push(group);
  });
  return found.map(({ blocks, groups }) => {
    const slots = [...blocks].sort(([a], [b]) => a - b);
    const slotOf = new Map(slots.map(([mode], slot) => [mode, slot]));
    const spans = new Map<number, number[]>();
    for (const group of groups) {
      const [first, last] = [0, -1].map((at) => slotOf.get(columnGroups[group].at(at)?.mode ?? 0) ?? 0);
      entryOf(spans, first * slots.length + last, () => []).push(group);
    }
    const batches = [...spans].flatMap(([key, own]) => {
      const count = Math.ceil(own.length / LONGEST_BATCH);
      return Array.from({ length: count }, (_, at) => ({
        first: Math.floor(key / slots.length),
        end: (key % slots.length) + 1,
        groups: own.slice(Math.floor((own.length * at) / count), Math.floor((own.length * (at + 1)) / count)),
      }));
    });
    return { slots, batches };
  });
}

/** Sets of row groups that share no row, so that the groups of a set can run at the same time. */
function independentSets({ rowGroups, blocks }: CoupledTerms): number[][] {
  const sets: { groups: number[]; taken: Uint8Array[] }[] = [];
  rowGroups.forEach((members, group) => {
    if (members.length === 0) return;
    let set = sets.find(({ taken }) => members.every(({ block, place }) => !taken[block][place]));
    if (!set) {
      set = { groups: [], taken: blocks.map(([rows]) => new Uint8Array(rows)) };
      sets.push(set);
    }
    for (const { block, place } of members) set.taken[block][place] = 1;
    set.groups.push(group);
  });
  return sets.map(({ groups }) => groups);
}

function write(terms: CoupledTerms, families: readonly Family[], widest: number): CoupledProgram {
  const { blocks, columnGroups } = terms;
  const words = new Words(0);
  const familiesStart = words.length;
  for (const { slots, batches } of families) {
    words.append([slots.length, batches.length, ...slots.flat()]);
    for (const { first, end, groups } of batches) {
      const entries = new Uint32Array(groups.length * (end - first));
      groups.forEach((group, row) => {
        let slot = first;
        for (const { mode, place, sign } of columnGroups[group]) {
          while (slots[slot][0] < mode) slot++;
          entries[row * (end - first) + slot - first] = 2 * (place + 1) + Number(sign < 0);
        }
      });
      words.append([first, end, groups.length, ...groups]);
      words.append(entries);
    }
  }
  const familiesEnd = words.length;
  let tileBytes = 0;
  const addresses = rowWords(terms).map((byBlock, group) => {
    const address = words.append([group, byBlock.size]);
    let bytes = 0;
    for (const [block, rows] of byBlock) {
      words.append([block, blocks[block][1], rows.length / 2, ...rows]);
      bytes += 4 * rows.length * blocks[block][1];
    }
    tileBytes = Math.max(tileBytes, aligned(bytes));
    return address;
  });
  const directoryBytes = aligned(16 * blocks.length);
  const slotBytes = aligned(16 * (terms.modes + 1));
  const batchBytes = aligned(8 * LONGEST_BATCH * widest);
  const launches = independentSets(terms).map((groups) => ({
    record: [
      words.append(groups.map((group) => addresses[group])),
      familiesStart,
      familiesEnd,
      directoryBytes,
      slotBytes,
      tileBytes,
      batchBytes,
    ],
    chunks: groups.length,
  }));
  return {
    kernel: "batched",
    words: words.finish([]),
    launches,
    scratchBytes: directoryBytes + slotBytes + 2 * tileBytes + 2 * batchBytes + 8 * widest ** 2,
  };
}

export function planBatched(terms: CoupledTerms): CoupledPlan {
  const families = familiesOf(terms);
  const share = terms.half ? 0.5 : 1;
  let [work, widest] = [0, 0];
  for (const members of terms.rowGroups) {
    const counts = new Map<number, number>();
    for (const { block } of members) counts.set(block, (counts.get(block) ?? 0) + 1);
    for (const { slots, batches } of families) {
      const starts = [0];
      for (const [slot, [, block]] of slots.entries()) starts.push(starts[slot] + (counts.get(block) ?? 0));
      widest = Math.max(widest, starts[slots.length]);
      work += WORK_PER_MATRIX_ENTRY * starts[slots.length] ** 2;
      for (const { first, end, groups } of batches) {
        const width = starts[end] - starts[first];
        const perGroup = width * (WORK_PER_PRODUCT * width + WORK_PER_MOVED_NUMBER);
        if (width > 0) work += WORK_PER_CALL + width ** 2 + share * groups.length * perGroup;
      }
    }
  }
  return {
    work: 8 * widest ** 2 > MOST_MATRIX_BYTES ? Number.POSITIVE_INFINITY : work,
    build: () => write(terms, families, widest),
  };
}
