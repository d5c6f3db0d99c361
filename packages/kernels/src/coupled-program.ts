// Writes the program of the coupled kernel.

import { COUPLED_TARGETS, CoupledChunk } from "./layout";

/** E_mode adds a particle. It takes one string to the row `row` of the block `block`, times `sign`. */
export interface GroupMember {
  readonly block: number;
  readonly row: number;
  readonly mode: number;
  readonly sign: number;
}

export type LinkVisitor = (pair: number, sourceBlock: number, sourceColumn: number, sign: number) => void;

/** Σ table[pair(p, q), pair] · E_p E_q† ⊗ F_pair, on a run of row-major blocks. */
export interface CoupledTerms {
  readonly blocks: readonly (readonly [rows: number, columns: number])[];
  /** Visits, for each string with one particle less, the rows that it leads to. */
  forEachGroup(visit: (members: readonly GroupMember[]) => void): void;
  /** Visits the entries of all F in the row that belongs to a column of a block. Each F has one at most. */
  forEachLink(block: number, column: number, visit: LinkVisitor): void;
}

export interface CoupledProgram {
  readonly words: Uint32Array;
  readonly chunks: number;
  readonly work: number;
  readonly tileBytes: number;
  readonly listBytes: number;
  readonly scratchBytes: number;
}

// Wider chunks share the cost of gathering among more columns, and narrower ones keep more threads busy.
const WIDEST_CHUNK = 1000;
const NARROWEST_CHUNK = 32;

function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}

export function coupledProgram(
  { blocks, forEachGroup, forEachLink }: CoupledTerms,
  threads: number,
): CoupledProgram {
  const offsets = [0];
  for (const [rows, columns] of blocks) offsets.push(offsets[offsets.length - 1] + rows * columns);
  const groups = blocks.map(() => new Map<number, { words: number[]; work: number; start?: number }>());
  let mostSources = 0;
  forEachGroup((members) => {
    const byBlock = new Map<number, number[]>();
    for (const { block, row, mode, sign } of members)
      entryOf(byBlock, block, () => []).push(
        offsets[block] + row * blocks[block][1],
        2 * mode + Number(sign < 0),
      );
    for (const [target, targets] of byBlock) {
      for (const [source, sources] of byBlock) {
        const own = entryOf(groups[target], source, () => ({ words: [], work: 0 }));
        own.words.push(sources.length / 2, targets.length / 2, ...sources, ...targets);
        own.work += (sources.length / 2) * COUPLED_TARGETS * Math.ceil(targets.length / 2 / COUPLED_TARGETS);
        mostSources = Math.max(mostSources, sources.length / 2);
      }
    }
  });

  const perBlock = Math.ceil(threads / blocks.length);
  const ranges = blocks.flatMap(([, columns], block) => {
    const count = Math.min(
      Math.ceil(columns / NARROWEST_CHUNK),
      perBlock * Math.ceil(columns / WIDEST_CHUNK / perBlock),
    );
    const edge = (at: number): number => Math.floor((columns * at) / count);
    return Array.from({ length: count }, (_, at) => ({
      block,
      first: edge(at),
      width: edge(at + 1) - edge(at),
    }));
  });
  const pieces: number[][] = [];
  let length = CoupledChunk.Count * ranges.length;
  function append(piece: number[]): number {
    pieces.push(piece);
    length += piece.length;
    return length - piece.length;
  }
  let work = 0;
  const heads = ranges.flatMap(({ block, first, width }) => {
    const links = new Map<number, Map<number, number[][]>>();
    for (let column = 0; column < width; column++) {
      forEachLink(block, first + column, (pair, source, sourceColumn, sign) => {
        entryOf(
          entryOf(links, source, () => new Map()),
          pair,
          () => [[], []],
        )[Number(sign < 0)].push(sourceColumn, column);
      });
    }
    // Ascending sources and pairs make each sum's order, and so its bits, independent of the chunks.
    const passes = [...links]
      .sort(([a], [b]) => a - b)
      .flatMap(([source, lists]) => {
        const own = groups[block].get(source);
        if (!own) return [];
        own.start ??= append(own.words);
        const start = length;
        for (const [pair, signs] of [...lists].sort(([a], [b]) => a - b)) {
          for (const list of signs) if (list.length % 4 !== 0) list.push(0, width);
          for (const piece of [[pair, signs[0].length / 2, signs[1].length / 2], ...signs]) append(piece);
        }
        work += (own.work * (length - start)) / 2;
        return [[blocks[source][1], own.start, own.start + own.words.length, start, length]];
      });
    return [first, width, append(passes.flat()), passes.length];
  });
  const words = new Uint32Array(length);
  [heads, ...pieces].reduce((at, piece) => {
    words.set(piece, at);
    return at + piece.length;
  }, 0);
  const aligned = (bytes: number): number => 64 * Math.ceil(bytes / 64);
  const tileBytes = aligned(8 * mostSources * Math.max(...blocks.map(([, columns]) => columns)));
  const listBytes = aligned(4 * mostSources * COUPLED_TARGETS);
  const outBytes = 8 * COUPLED_TARGETS * (Math.max(...ranges.map(({ width }) => width)) + 1);
  return {
    words,
    chunks: ranges.length,
    work,
    tileBytes,
    listBytes,
    scratchBytes: tileBytes + 3 * listBytes + outBytes,
  };
}
