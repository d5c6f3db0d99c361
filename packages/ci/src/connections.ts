// Finds the pairs of determinants that differ in two electrons at most, without trying every excitation. In such a
// pair, either the up strings differ in two bits at most, or the down strings in one at most. So only determinants
// that share a neighbouring string are compared.

import { bitCount } from "@manybody/core";
import type { Determinants } from "./space";
import { WordTable } from "./word-table";

/** The determinants of a space, grouped by their string of one spin. */
class Groups {
  readonly strings: WordTable;
  readonly starts: Int32Array;
  /** Ascending within each group, and beside them the words of their other string. */
  readonly members: Int32Array;
  readonly others: Int32Array;
  private readonly lengths = new Set<number>();

  constructor(
    { layout: { half, width }, table: { words }, size }: Determinants,
    side: number,
    first: number,
    end: number = size,
  ) {
    this.strings = new WordTable(half);
    const numbers = new Int32Array(end - first).map((_, at) =>
      this.strings.enter(words, (first + at) * width + side * half),
    );
    this.starts = new Int32Array(this.strings.size + 1);
    for (const number of numbers) this.starts[number + 1]++;
    for (let number = 0; number < this.strings.size; number++) {
      this.starts[number + 1] += this.starts[number];
      this.lengths.add(this.lengthOf(this.strings.words.subarray(number * half, (number + 1) * half)));
    }
    const next = this.starts.slice();
    this.members = new Int32Array(numbers.length);
    this.others = new Int32Array(numbers.length * half);
    numbers.forEach((number, at) => {
      for (let word = 0; word < half; word++)
        this.others[next[number] * half + word] = words[(first + at) * width + (1 - side) * half + word];
      this.members[next[number]++] = first + at;
    });
  }

  private lengthOf(string: Int32Array): number {
    return string.reduce((count, word) => count + bitCount(word), 0);
  }

  /** Visits the groups whose string differs from this one in up to `reach` bits. */
  forEachNear(
    string: Int32Array,
    orbitals: number,
    reach: number,
    visit: (group: number, distance: number) => void,
  ): void {
    const flip = (orbital: number): number => {
      string[orbital >> 5] ^= 1 << (orbital & 31);
      return (string[orbital >> 5] >>> (orbital & 31)) & 1 ? 1 : -1;
    };
    const search = (from: number, distance: number, length: number): void => {
      const group = this.lengths.has(length) ? this.strings.find(string, 0) : -1;
      if (group >= 0) visit(group, distance);
      for (let orbital = from; distance < reach && orbital < orbitals; orbital++) {
        search(orbital + 1, distance + 1, length + flip(orbital));
        flip(orbital);
      }
    };
    search(0, 0, this.lengthOf(string));
  }
}

export interface ConnectionOptions {
  /** The range of the bra's determinants. */
  readonly firstRow?: number;
  readonly endRow?: number;
  /** Only columns up to the row. */
  readonly lower?: boolean;
}

/** Visits the pairs in no particular order. */
export function forEachConnection(
  bra: Determinants,
  ket: Determinants,
  { firstRow = 0, endRow, lower }: ConnectionOptions,
  visit: (row: number, column: number) => void,
): void {
  const { half, orbitals } = bra.layout;
  function compare(
    rows: Groups,
    own: number,
    columns: Groups,
    group: number,
    least: number,
    most: number,
  ): void {
    const { members, others } = columns;
    const end = columns.starts[group + 1];
    for (let at = rows.starts[own]; at < rows.starts[own + 1]; at++) {
      const row = rows.members[at];
      const last = lower ? row : 0x7fffffff;
      const firstWord = rows.others[at * half];
      for (let other = columns.starts[group]; other < end && members[other] <= last; other++) {
        let distance = bitCount(firstWord ^ others[other * half]);
        if (distance > most) continue;
        for (let word = 1; word < half; word++)
          distance += bitCount(rows.others[at * half + word] ^ others[other * half + word]);
        if (distance >= least && distance <= most) visit(row, members[other]);
      }
    }
  }
  for (const side of [0, 1]) {
    const [rows, columns] = [new Groups(bra, side, firstRow, endRow), new Groups(ket, side, 0)];
    for (let own = 0; own < rows.strings.size; own++) {
      columns.forEachNear(
        rows.strings.words.slice(own * half, (own + 1) * half),
        orbitals,
        2 - side,
        (group, distance) => compare(rows, own, columns, group, 3 * side, 4 - distance),
      );
    }
  }
}
