import { requireMemory } from "@manybody/core";
import type { Sector } from "./sectors";
import type { CountedMode } from "./subsystem";

/**
 * The occupations of some modes whose counts are among `sectors`, in lexicographic order. States are
 * arrays, not bit masks, so the number of modes is free.
 */
export class HalfBasis {
  readonly size: number;
  /** Equal for two bases with the same states. */
  readonly signature: string;
  /** The counts so far are one index into a box, with these strides and highest values. */
  private readonly strides: number[] = [];
  private readonly highest: number[];
  private readonly box: number;
  /** At mode · box + counts: the number of ways to complete a state from that mode on. */
  private readonly completions: Float64Array;
  private listed: Uint16Array | undefined;

  constructor(
    readonly modes: readonly CountedMode[],
    readonly sectors: readonly Sector[],
  ) {
    this.signature = sectors.join(";");
    this.highest = sectors[0].map((_, counter) =>
      sectors.reduce((most, sector) => Math.max(most, sector[counter]), 0),
    );
    this.box = this.highest.reduce((box, most) => {
      this.strides.push(box);
      return box * (most + 1);
    }, 1);
    const { box, strides } = this;
    const completions = new Float64Array((modes.length + 1) * box);
    for (const sector of sectors) {
      completions[
        modes.length * box + sector.reduce((at, count, counter) => at + count * strides[counter], 0)
      ] = 1;
    }
    for (let mode = modes.length - 1; mode >= 0; mode--) {
      const { counter, excludesNext } = modes[mode];
      for (let counts = 0; counts < box; counts++) {
        for (let occupation = this.mostAllowed(mode, counts); occupation >= 0; occupation--) {
          const next = excludesNext && occupation > 0 ? mode + 2 : mode + 1;
          completions[mode * box + counts] +=
            completions[next * box + counts + occupation * strides[counter]];
        }
      }
    }
    this.completions = completions;
    this.size = completions[0];
  }

  private mostAllowed(mode: number, counts: number): number {
    const { counter, levels } = this.modes[mode];
    const highest = this.highest[counter];
    return Math.min(levels - 1, highest - (Math.floor(counts / this.strides[counter]) % (highest + 1)));
  }

  /** The number of a state that is known to be in this basis. */
  rank(occupations: ArrayLike<number>): number {
    const { modes, completions, strides, box } = this;
    let rank = 0;
    for (let mode = 0, at = box; mode < modes.length; mode++, at += box) {
      for (let left = occupations[mode]; left > 0; left--) {
        rank += completions[at];
        at += strides[modes[mode].counter];
      }
    }
    return rank;
  }

  /** Writes state number `rank` into zeroed entries of `out`. */
  unrank(rank: number, out: Uint16Array, offset: number): void {
    const { modes, completions, strides, box } = this;
    let left = rank;
    let counts = 0;
    for (let mode = 0; mode < modes.length; mode++) {
      const { counter, excludesNext } = modes[mode];
      while (left >= completions[(mode + 1) * box + counts]) {
        left -= completions[(mode + 1) * box + counts];
        counts += strides[counter];
        out[offset + mode]++;
        if (excludesNext) {
          mode++;
          break;
        }
      }
    }
  }

  /** All states, one after another. */
  get occupations(): Uint16Array {
    if (!this.listed) {
      const { length } = this.modes;
      requireMemory(
        2 * this.size * length,
        `Listing ${this.size} states of ${length} modes`,
        "Choose a smaller space.",
      );
      this.listed = new Uint16Array(this.size * length);
      for (let rank = 0; rank < this.size; rank++) this.unrank(rank, this.listed, rank * length);
    }
    return this.listed;
  }
}
