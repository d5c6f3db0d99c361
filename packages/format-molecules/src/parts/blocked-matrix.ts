import { InputError, type Tensor, tensor } from "@manybody/core";
import type { Lines } from "../text/lines";
import { indexOf } from "../text/words";

/** A square matrix as logs print it: a few numbered columns at a time, with numbered rows. A triangle is mirrored. */
export function readBlockedMatrix(lines: Lines, size: number, part: "triangle" | "whole"): Tensor {
  lines.backed((size * (size + 1)) / 2, "matrix entries");
  const matrix = tensor([size, size]);
  for (let first = 0; first < size; ) {
    const { length } = lines.words("the numbers of some columns");
    indexOf(first + length, size, "column");
    for (let row = part === "triangle" ? first : 0; row < size; row++) {
      if (lines.number("a row's number") !== row + 1)
        throw new InputError(`Expected row ${row + 1} of the matrix. Copy the file again.`);
      for (let column = first; column < first + length && (part === "whole" || column <= row); column++) {
        matrix.set(row, column, lines.number("a matrix entry", true));
        if (part === "triangle") matrix.set(column, row, matrix.get(row, column));
      }
    }
    first += length;
  }
  return matrix;
}
