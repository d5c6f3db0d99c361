// Draws an excitation of the parent from the tables of generators/tables.ts.

import { doubleAt, integerAt, isComplex, sizeOf } from "./basics";
import {
  alikeAt,
  alikeHeadsAt,
  doubleHeadsAt,
  doubleSlotsAt,
  electronChoiceCount,
  electronChoicesAt,
  electrons,
  hasSingleRows,
  inversesAt,
  isUniform,
  labelCount,
  labelSumsAt,
  labelsAt,
  modes,
  occupiedAt,
  partnersAt,
  singleEntriesAt,
  singleHeadsAt,
  singleRowsAt,
  singleSlotsAt,
  sites,
} from "./layout";
import { doubleElement, doubleSign, elementIm, isOccupied, singleElement, singleSign } from "./parent";
import { below, randomBits } from "./random";

/** The moves i → a and j → b. For a single, j is −1. */
export let movedI = 0;
export let movedA = 0;
export let movedJ = 0;
export let movedB = 0;
/** ⟨child|H|parent⟩ over the probability of having drawn it. */
export let ratioRe: f64 = 0;
export let ratioIm: f64 = 0;

/** The product's upper half picks a slot, and its lower half one of the slot's two values. */
function aliasDraw(slots: usize, count: i32, bits: u32): i32 {
  const product = u64(bits) * u64(count);
  const slot = slots + usize(product >> 32) * 12;
  return load<i32>(slot + (usize(u32(product) >= load<u32>(slot)) << 2), 4);
}

/** With a < b and i < j. The ratio is `factor` times ⟨ab||ij⟩, or times its phase. */
export function setDouble(a: i32, b: i32, i: i32, j: i32, factor: f64, takesPhase: bool): bool {
  const element = doubleElement(a, b, i, j);
  const size = sizeOf(element, elementIm);
  const scale = doubleSign(a, b, i, j) * (takesPhase ? factor / size : factor);
  movedI = i;
  movedA = a;
  movedJ = j;
  movedB = b;
  ratioRe = scale * element;
  if (isComplex()) ratioIm = scale * elementIm;
  return size > 0;
}

function drawSingle(i: i32, bits: u32): bool {
  const head = singleHeadsAt + (usize(i) << 4);
  const count = load<i32>(head, 4);
  if (count === 0) return false;
  const number = aliasDraw(singleSlotsAt + load<u32>(head), count, bits);
  const a = i32(doubleAt(singleEntriesAt, 3 * number));
  if (isOccupied(a)) return false;
  let element = doubleAt(singleEntriesAt, 3 * number + 2);
  if (hasSingleRows) {
    const row = singleRowsAt + (usize(number * modes) << 3);
    for (let at = 0; at < electrons; at++) element += doubleAt(row, integerAt(occupiedAt, at));
  } else element = singleElement(a, i);
  const scale =
    singleSign(a, i) *
    doubleAt(inversesAt, 0) *
    load<f64>(head, 8) *
    doubleAt(singleEntriesAt, 3 * number + 1);
  movedI = i;
  movedA = a;
  movedJ = -1;
  ratioRe = scale * element;
  if (isComplex()) ratioIm = scale * elementIm;
  return sizeOf(element, elementIm) > 0;
}

/** The first target evenly, and the second evenly among those that symmetry allows. */
function drawUniformDouble(i: i32, j: i32, inverse: f64): bool {
  const one = (i < sites ? 0 : sites) + below(sites);
  if (isOccupied(one)) return false;
  const own = integerAt(labelsAt, one);
  const sum = integerAt(labelSumsAt, integerAt(labelsAt, i) * labelCount + integerAt(labelsAt, j));
  const partner = integerAt(partnersAt, sum * labelCount + own);
  if (partner < 0) return false;
  const spin = i32(j >= sites);
  const count = integerAt(alikeHeadsAt, 4 * partner + 2 * spin + 1);
  if (count === 0) return false;
  const other = integerAt(alikeAt, integerAt(alikeHeadsAt, 4 * partner + 2 * spin) + below(count));
  if (other === one || isOccupied(other)) return false;
  // Two targets of one spin could have been drawn in either order.
  const eitherOrder: f64 =
    i32(i >= sites) === spin ? 1 / f64(integerAt(alikeHeadsAt, 4 * own + 2 * spin + 1)) : 0;
  return setDouble(
    min(one, other),
    max(one, other),
    i,
    j,
    (inverse * f64(sites)) / (1 / f64(count) + eitherOrder),
    false,
  );
}

/** False if the draw has led nowhere. */
export function draw(): bool {
  if (electronChoiceCount === 0) return false;
  const bits = randomBits();
  const choice = aliasDraw(electronChoicesAt, electronChoiceCount, u32(bits));
  const i = integerAt(occupiedAt, (choice >> 2) & 0x7fff);
  if ((choice & 3) === 0) return drawSingle(i, u32(bits >> 32));
  const j = integerAt(occupiedAt, choice >>> 17);
  const inverse = doubleAt(inversesAt, choice & 3);
  if (isUniform) return drawUniformDouble(i, j, inverse);

  const head = doubleHeadsAt + (usize(((j * (j - 1)) >> 1) + i) << 4);
  const count = load<i32>(head, 4);
  if (count === 0) return false;
  const start = load<u32>(head);
  const target = aliasDraw(doubleSlotsAt + (start & ~3), count, u32(bits >> 32));
  // A table may serve the pair with the opposite spins too, and then with its two targets exchanged.
  const first = (target >> (15 * (start & 1))) & 0x7fff;
  const second = (target >> (15 - 15 * (start & 1))) & 0x7fff;
  const a = first + (sites & -i32(i >= sites));
  const b = second + (sites & -i32(j >= sites));
  if (isOccupied(a) | isOccupied(b)) return false;
  const size = inverse * load<f64>(head, 8);
  if (isComplex()) return setDouble(a, b, i, j, size, true);
  movedI = i;
  movedA = a;
  movedJ = j;
  movedB = b;
  ratioRe = f64(1 - 2 * (target >> 30)) * doubleSign(a, b, i, j) * size;
  return true;
}
