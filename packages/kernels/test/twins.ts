// Plain, slow twins of the kernels, and random inputs for both.
import { seededRandom } from "@manybody/core";

export function generator(seed) {
  const random = seededRandom(seed);
  const integer = (below) => Math.floor(random() * below);
  const vector = (length) => Float64Array.from({ length }, () => 2 * random() - 1);
  function sparse(rows, columns, perRow) {
    const rowStarts = [0];
    const columnIndices = [];
    for (let row = 0; row < rows; row++) {
      for (let left = columns ? Math.floor(2 * perRow * random() + random()) : 0; left > 0; left--) {
        columnIndices.push(integer(columns));
      }
      rowStarts.push(columnIndices.length);
    }
    return {
      shape: [rows, columns],
      rowStarts: Uint32Array.from(rowStarts),
      columnIndices: Uint32Array.from(columnIndices),
      values: vector(columnIndices.length),
    };
  }
  return { random, integer, vector, sparse };
}

export function entries(factor, size) {
  if (!factor?.rowStarts) return Array.from({ length: size }, (_, i) => [i, i, factor ? factor[i] : 1]);
  const list = [];
  for (let row = 0; row < factor.shape[0]; row++) {
    for (let at = factor.rowStarts[row]; at < factor.rowStarts[row + 1]; at++) {
      list.push([row, factor.columnIndices[at], factor.values[at]]);
    }
  }
  return list;
}

export const lengthOf = (blocks) => blocks.reduce((sum, [rows, columns]) => sum + rows * columns, 0);

export function plainKronecker({ sourceBlocks, targetBlocks, terms }, x) {
  const y = new Float64Array(lengthOf(targetBlocks));
  for (const { source, target, left, right } of terms) {
    const from = lengthOf(sourceBlocks.slice(0, source));
    const to = lengthOf(targetBlocks.slice(0, target));
    const [rows, columns] = targetBlocks[target];
    const rightEntries = entries(right, columns);
    for (const [i, k, a] of entries(left, rows)) {
      for (const [j, l, b] of rightEntries) {
        y[to + i * columns + j] += a * b * x[from + k * sourceBlocks[source][1] + l];
      }
    }
  }
  return y;
}

export const plainDot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const distance = (x, y) => x.reduce((most, value, i) => Math.max(most, Math.abs(value - y[i])), 0);
