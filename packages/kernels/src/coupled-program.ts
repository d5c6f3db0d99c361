// Writes the program of the coupled kernel, which multiplies no zero.

import {
  aligned,
  type CoupledPlan,
  type CoupledProgram,
  type CoupledTerms,
  entryOf,
  rowWords,
  Words,
} from "./groups";
import { COUPLED_TARGETS, CoupledChunk, CoupledLink } from "./layout";

// Wider chunks share the cost of gathering among more columns, and narrower ones keep more threads busy.
const WIDEST_CHUNK = 1000;
const NARROWEST_CHUNK = 32;
// What a link costs beside its products.
const WORK_PER_LINK = 8;

interface Chunk {
  readonly block: number;
  readonly first: number;
  readonly width: number;
  /** By source block and pair: the links with plus, and those with minus. */
  readonly links: Map<number, Map<number, [number[], number[]]>>;
}

/** By target block and source block: the row groups that join them. */
type Passes = Map<number, { words: number[]; work: number; start?: number }>[];

function chunksOf({ blocks, columnGroups, pairs, modes }: CoupledTerms, threads: number): Chunk[] {
  const perBlock = Math.ceil(threads / blocks.length);
  const chunks: Chunk[] = [];
  const owners = blocks.map(([, columns], block) => {
    const count = Math.min(
      Math.ceil(columns / NARROWEST_CHUNK),
      perBlock * Math.ceil(columns / WIDEST_CHUNK / perBlock),
    );
    const owner = new Uint32Array(columns);
    for (let at = 0; at < count; at++) {
      const [first, end] = [at, at + 1].map((edge) => Math.floor((columns * edge) / count));
      owner.fill(chunks.length, first, end);
      chunks.push({ block, first, width: end - first, links: new Map() });
    }
    return owner;
  });
  columnGroups.forEach((members, group) => {
    for (const target of members) {
      const { first, links } = chunks[owners[target.block][target.place]];
      for (const source of members) {
        const pair = pairs[target.mode * modes + source.mode];
        if (pair === 0) continue;
        const lists = entryOf(
          entryOf(links, source.block, () => new Map()),
          pair,
          () => [[], []],
        );
        lists[Number(target.sign !== source.sign)].push(source.place, target.place - first, group);
      }
    }
  });
  return chunks;
}

function write(terms: CoupledTerms, passes: Passes, mostSources: number, threads: number): CoupledProgram {
  const { blocks } = terms;
  const chunks = chunksOf(terms, threads);
  const words = new Words(CoupledChunk.Count * chunks.length);
  const ascending = ([a]: [number, unknown], [b]: [number, unknown]): number => a - b;
  const heads = chunks.flatMap(({ block, first, width, links }) => {
    // Ascending sources and pairs make each sum's order, and so its bits, independent of the chunks.
    const records = [...links].sort(ascending).flatMap(([source, lists]) => {
      const groups = passes[block].get(source);
      if (!groups) return [];
      groups.start ??= words.append(groups.words);
      const start = words.length;
      for (const [pair, signs] of [...lists].sort(ascending)) {
        words.append([pair, ...signs.map(({ length }) => length / CoupledLink.Count)]);
        for (const list of signs) words.append(list);
      }
      return [[blocks[source][1], groups.start, groups.start + groups.words.length, start, words.length]];
    });
    return [first, width, words.append(records.flat()), records.length];
  });
  const tileBytes = aligned(8 * mostSources * Math.max(...blocks.map(([, columns]) => columns)));
  const listBytes = aligned(4 * mostSources * COUPLED_TARGETS);
  const outBytes = 8 * COUPLED_TARGETS * (Math.max(...chunks.map(({ width }) => width)) + 1);
  return {
    kernel: "coupled",
    words: words.finish(heads),
    launches: [{ record: [tileBytes, listBytes], chunks: chunks.length }],
    scratchBytes: tileBytes + 3 * listBytes + outBytes,
  };
}

export function planCoupled(terms: CoupledTerms, threads: number): CoupledPlan {
  const passes: Passes = terms.blocks.map(() => new Map());
  let mostSources = 0;
  rowWords(terms).forEach((byBlock, group) => {
    for (const [target, targets] of byBlock) {
      for (const [source, sources] of byBlock) {
        const own = entryOf(passes[target], source, () => ({ words: [], work: 0 }));
        own.words.push(group, sources.length / 2, targets.length / 2, ...sources, ...targets);
        own.work += WORK_PER_LINK + sources.length * Math.ceil(targets.length / 4);
        mostSources = Math.max(mostSources, sources.length / 2);
      }
    }
  });
  let work = 0;
  for (const members of terms.columnGroups)
    for (const target of members)
      for (const source of members) work += passes[target.block].get(source.block)?.work ?? 0;
  return { work: terms.half ? work / 2 : work, build: () => write(terms, passes, mostSources, threads) };
}
