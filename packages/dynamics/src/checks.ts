import { InputError, realPart, type Vector } from "@manybody/core";
import {
  asOperator,
  type Dtype,
  innerProduct,
  norm,
  type Operator,
  type OperatorLike,
  partsOf,
  randomize,
  withWorkspace,
  workVectors,
} from "@manybody/linalg";
import { largestOverRanks } from "@manybody/linalg/ranks";

export function squareOperator(given: OperatorLike, state?: Vector): Operator {
  const operator = asOperator(given);
  const [rows, columns] = operator.shape;
  if (rows !== columns) throw new InputError(`The operator must be square, not ${rows} × ${columns}.`);
  if (state && partsOf(state).some((part) => part?.BYTES_PER_ELEMENT !== 8))
    throw new InputError("A state must be a Float64Array, or { re, im } of two. Use Float64Array.from.");
  if (state && realPart(state).length !== rows)
    throw new InputError(
      `The state has ${realPart(state).length} entries, but the operator has ${rows} rows.`,
    );
  return operator;
}

export const commonDtype = (operator: { readonly dtype: Dtype }, state: Vector): Dtype =>
  "im" in state ? "complex" : operator.dtype;

export function requirePositive(value: number | undefined, key: string): void {
  if (value !== undefined && !(value > 0 && Number.isFinite(value)))
    throw new InputError(`Give a positive number, not ${value}.`, { key: [key] });
}

export function checkTimes(times: readonly number[], key = "times"): void {
  const at = times.findIndex((time, index) => !(Number.isFinite(time) && time >= (times[index - 1] ?? 0)));
  if (at >= 0)
    throw new InputError("Times start at 0 or later, and never fall. Sort them.", { key: [key, at] });
}

export interface Probe {
  readonly hermitian: boolean;
  /** The mean of the spectrum, and its standard deviation. */
  readonly centre: number;
  readonly spread: number;
}

/** What two random vectors tell of an operator. ⟨x|A y⟩ − ⟨A x|y⟩ is of the size of A − A† over the root of the dimension. */
export function probe(operator: Operator): Probe {
  const [dimension] = operator.shape;
  return withWorkspace((workspace) => {
    const [x, y, image] = workVectors(workspace, 3, dimension, operator.dtype);
    randomize(x, 1);
    randomize(y, 2);
    const first = innerProduct(x, operator.apply(y, image));
    const second = innerProduct(operator.apply(x, image), y);
    const [length, size] = [norm(x), norm(image)];
    if (!Number.isFinite(size)) throw new InputError("The operator gave a number that is not finite.");
    const centre = innerProduct(x, image).re / length ** 2;
    return {
      hermitian:
        Math.hypot(first.re - second.re, first.im - second.im) <=
        (1e-12 * size * norm(y)) / Math.sqrt(largestOverRanks(dimension)),
      centre,
      spread: Math.sqrt(Math.max(0, (size / length) ** 2 - centre ** 2)),
    };
  });
}

export function requireHermitian(operator: Operator): Probe {
  const found = probe(operator);
  if (found.hermitian) return found;
  throw new InputError("The operator is not Hermitian. Add the missing conjugate terms.");
}
