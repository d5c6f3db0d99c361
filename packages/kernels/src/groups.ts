// The coupled terms Σ V(pq, rs) E_p E_q† ⊗ F_r F_s†, described by the strings with one particle less.

/** Adding a particle to `mode` takes a group's string to a row, or a column, of a block, times `sign`. */
export interface GroupMember {
  readonly block: number;
  readonly place: number;
  readonly mode: number;
  readonly sign: number;
}

/** The members of each string with one particle less, by ascending mode. */
export type Groups = readonly (readonly GroupMember[])[];

/** The terms on a run of row-major blocks. */
export interface CoupledTerms {
  readonly blocks: readonly (readonly [rows: number, columns: number])[];
  readonly rowGroups: Groups;
  readonly columnGroups: Groups;
  readonly modes: number;
  /** At p · modes + q, the table's row or column for E_p E_q†. Pair 0 has no integrals. */
  readonly pairs: Uint32Array;
  readonly pairCount: number;
  /**
   * Leaves out the matrices on the columns, and the terms whose column group has a higher number than their row
   * group; those with equal numbers are halved. If rows and columns are alike, the rest is the mirror image.
   */
  readonly half?: boolean;
}

/** One way to compute the coupled terms. */
export interface CoupledPlan {
  /** The estimated time on one thread, in multiply-adds of the SIMD kernels. */
  readonly work: number;
  build(): CoupledProgram;
}

export interface CoupledProgram {
  readonly kernel: "coupled" | "batched";
  readonly words: Uint32Array;
  /** Run one after the other. The record continues the words that both kernels' records start with. */
  readonly launches: readonly { readonly record: readonly number[]; readonly chunks: number }[];
  readonly scratchBytes: number;
}

export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

export const aligned = (bytes: number): number => 64 * Math.ceil(bytes / 64);

/** For each block among a group's members: where each row starts, and twice its mode plus 1 for a minus sign. */
export function rowWords({ blocks, rowGroups }: CoupledTerms): Map<number, number[]>[] {
  const offsets = [0];
  for (const [rows, columns] of blocks) offsets.push(offsets[offsets.length - 1] + rows * columns);
  return rowGroups.map((members) => {
    const byBlock = new Map<number, number[]>();
    for (const { block, place, mode, sign } of members)
      entryOf(byBlock, block, () => []).push(
        offsets[block] + place * blocks[block][1],
        2 * mode + Number(sign < 0),
      );
    return byBlock;
  });
}

/** Collects the words of a program, after a head that is known last. */
export class Words {
  private readonly pieces: ArrayLike<number>[] = [];

  constructor(public length: number) {}

  /** Returns the address of the piece. */
  append(piece: ArrayLike<number>): number {
    this.pieces.push(piece);
    this.length += piece.length;
    return this.length - piece.length;
  }

  finish(head: readonly number[]): Uint32Array {
    const words = new Uint32Array(this.length);
    let at = 0;
    for (const piece of [head, ...this.pieces]) {
      words.set(piece, at);
      at += piece.length;
    }
    return words;
  }
}
