// Draws each move about in proportion to its matrix element, from tables made beforehand (after Holmes, Changlani and
// Umrigar, 2016). A draw costs the same for any number of electrons, and fails if it lands on an occupied orbital.

import { requireMemory } from "@manybody/core";
import { Labels } from "../system/charges";
import type { SystemData } from "../system/data";
import type { Determinant } from "../system/determinant";
import type { Hamiltonian } from "../system/hamiltonian";
import { AliasTables } from "./alias-tables";
import type { Excitation, Generator } from "./generator";
import type { Stream } from "./random";

// Any kind of move that exists gets this share at least, since the reference may be unlike other determinants.
const LEAST_SHARE = 0.01;
const BYTES_PER_ENTRY = 12;

/** About, and rather too many. */
export function heatBathBytes(data: SystemData): number {
  const labels = new Set(new Labels(data).ofMode).size;
  return data.scatters ? (BYTES_PER_ENTRY * (data.down > 0 ? 1.5 : 0.25) * data.sites ** 4) / labels : 0;
}

const pairIndex = (i: number, j: number): number => ((j * (j - 1)) >> 1) + i;

/** At i · modes + a: the element in the reference, plus what one more electron might add to it. */
function singleWeights(hamiltonian: Hamiltonian, { ofMode }: Labels): Float64Array {
  const { modes, sites, reference, scatters } = hamiltonian.data;
  return new Float64Array(modes ** 2).map((_, at) => {
    const [i, a] = [Math.floor(at / modes), at % modes];
    if (a === i || a < sites !== i < sites || ofMode[a] !== ofMode[i]) return 0;
    let spread = 0;
    for (let q = 0; scatters && q < modes; q++) {
      hamiltonian.double(a, q, i, q);
      spread = Math.max(spread, Math.abs(hamiltonian.re) + Math.abs(hamiltonian.im));
    }
    hamiltonian.single(a, i, reference);
    return Math.hypot(hamiltonian.re, hamiltonian.im) + spread;
  });
}

/** A value holds a, b and the sign of a real element. */
function doubleTables(hamiltonian: Hamiltonian, labels: Labels): AliasTables {
  const { modes, sites, scatters } = hamiltonian.data;
  if (!scatters) return new AliasTables(0, 0);
  const { ofMode } = labels;
  const withLabel = new Map<number, number[]>();
  for (const [mode, label] of ofMode.entries()) withLabel.set(label, [...(withLabel.get(label) ?? []), mode]);
  const movable = [...ofMode.keys()].map((i) => [...ofMode.keys()].filter((a) => hamiltonian.couples(a, i)));
  function forEachPair(visit: (table: number, values: number[], weights: number[]) => void): void {
    for (let j = 0; j < modes; j++) {
      for (let i = 0; i < j; i++) {
        const [values, weights]: number[][] = [[], []];
        const total = labels.combined(ofMode[i], ofMode[j]);
        for (const a of new Set([...movable[i], ...movable[j]])) {
          for (const b of withLabel.get(labels.combined(total, ofMode[a], -1)) ?? []) {
            if (
              b <= a ||
              a < sites !== i < sites ||
              b < sites !== j < sites ||
              a === i ||
              a === j ||
              b === i ||
              b === j
            )
              continue;
            hamiltonian.double(a, b, i, j);
            const { re, im } = hamiltonian;
            if (re === 0 && im === 0) continue;
            values.push(a | (b << 15) | (re < 0 ? 1 << 30 : 0));
            weights.push(Math.sqrt(re * re + im * im));
          }
        }
        visit(pairIndex(i, j), values, weights);
      }
    }
  }
  let entries = 0;
  forEachPair((_, values) => {
    entries += values.length;
  });
  requireMemory(BYTES_PER_ENTRY * entries, "The heat bath's table", "Use the uniform generator.");
  const tables = new AliasTables(pairIndex(0, modes), entries);
  forEachPair((table, values, weights) => tables.add(table, values, weights));
  return tables;
}

export class HeatBathGenerator implements Generator {
  private readonly weights: Float64Array;
  private readonly singles: AliasTables;
  private readonly doubles: AliasTables;
  /** Chooses one electron, or two, by their places in the list of occupied modes. */
  private readonly electrons: AliasTables;
  /** One over the probability of such a choice: for one electron, then for two with 0, 1 or 2 of them down. */
  private readonly inverses: Float64Array;

  constructor(
    private readonly hamiltonian: Hamiltonian,
    singleProbability?: number,
  ) {
    const { modes, sites, up, reference } = hamiltonian.data;
    const labels = new Labels(hamiltonian.data);
    this.weights = singleWeights(hamiltonian, labels);
    this.singles = new AliasTables(modes, this.weights.filter(Boolean).length);
    for (let i = 0; i < modes; i++) {
      const row = this.weights.subarray(i * modes, (i + 1) * modes);
      const targets = [...row.keys()].filter((a) => row[a] > 0);
      this.singles.add(
        i,
        targets,
        targets.map((a) => row[a]),
      );
    }
    this.doubles = doubleTables(hamiltonian, labels);

    const exists = [this.singles.totals.some(Boolean), false, false, false];
    for (let j = 0; j < modes && this.doubles.totals.length > 0; j++)
      for (let i = 0; i < j; i++)
        exists[1 + Number(i >= sites) + Number(j >= sites)] ||= this.doubles.totals[pairIndex(i, j)] > 0;
    const choices: number[][] = [[], [], [], []];
    const sums = [0, 0, 0, 0];
    reference.forEach((j, second) => {
      choices[0].push(second << 2);
      sums[0] += this.singles.totals[j];
      for (let first = 0; first < second; first++) {
        const kind = 1 + Number(first >= up) + Number(second >= up);
        if (!exists[kind]) continue;
        choices[kind].push(kind | (first << 2) | (second << 17));
        sums[kind] += this.doubles.totals[pairIndex(reference[first], j)];
      }
    });
    const all = sums.reduce((sum, own) => sum + own) || 1;
    const shares = sums.map((sum, kind) =>
      exists[kind] && choices[kind].length > 0 ? Math.max(LEAST_SHARE, sum / all) : 0,
    );
    const ofDoubles = shares[1] + shares[2] + shares[3];
    if (singleProbability !== undefined && shares[0] > 0 && ofDoubles > 0)
      shares[0] = (ofDoubles * singleProbability) / (1 - singleProbability);
    this.inverses = Float64Array.from(
      shares,
      (share, kind) => ((shares[0] + ofDoubles) * choices[kind].length) / share,
    );
    const kept = choices.flatMap((own, kind) => (shares[kind] > 0 ? own : []));
    this.electrons = new AliasTables(1, kept.length);
    this.electrons.add(
      0,
      kept,
      kept.map((choice) => 1 / this.inverses[choice & 3]),
    );
  }

  draw(parent: Determinant, random: Stream, into: Excitation): boolean {
    const { hamiltonian, electrons } = this;
    if (electrons.totals[0] === 0) return false;
    const choice = electrons.draw(0, random);
    const i = parent.occupied[(choice >> 2) & 0x7fff];
    const inverse = this.inverses[choice & 3];
    if ((choice & 3) === 0) {
      const total = this.singles.totals[i];
      if (total === 0) return false;
      const a = this.singles.draw(i, random);
      return (
        !parent.has(a) &&
        into.setSingle(
          hamiltonian,
          parent,
          a,
          i,
          (inverse * total) / this.weights[i * hamiltonian.data.modes + a],
        )
      );
    }
    const j = parent.occupied[choice >>> 17];
    const table = pairIndex(i, j);
    const size = inverse * this.doubles.totals[table];
    if (size === 0) return false;
    const target = this.doubles.draw(table, random);
    const a = target & 0x7fff;
    const b = (target >> 15) & 0x7fff;
    if (parent.has(a) || parent.has(b)) return false;
    if (!hamiltonian.isComplex) return into.setDouble(parent, a, b, i, j, (1 - 2 * (target >> 30)) * size, 0);
    hamiltonian.double(a, b, i, j);
    const { re, im } = hamiltonian;
    const factor = size / Math.sqrt(re * re + im * im);
    return into.setDouble(parent, a, b, i, j, factor * re, factor * im);
  }
}
