import type { Layout } from "../space/layout";
import type { Product } from "./canonical";
import { isDiagonal } from "./half-matrices";

// An index and a value: in the factor, in the kernel's program while it is written, and in the heap.
const BYTES_PER_ENTRY = 48;

/** Estimates the memory of an operator's factors, taking each mode to be occupied with its mean filling. */
export function tableBytes(products: readonly Product[], { halves }: Layout): number {
  let bytes = 0;
  for (const { first, modes, bases } of halves) {
    const capacities: number[] = [];
    for (const { counter, levels } of modes) capacities[counter] = (capacities[counter] ?? 0) + levels - 1;
    const counted = new Set<string>();
    // How many products need how many modes of each counter filled, and how many not full.
    const demands = new Map<string, { filled: number[]; vacant: number[]; count: number }>();
    for (const product of products) {
      const own = product.elements.filter(({ mode }) => mode >= first && mode < first + modes.length);
      if (isDiagonal({ elements: own })) continue;
      // Products that differ only in diagonal elements share their entries.
      const moves = product.elements
        .flatMap(({ id, shift }) => (shift !== 0 || own.length < product.elements.length ? [id] : []))
        .join();
      if (counted.has(moves)) continue;
      counted.add(moves);
      const [filled, vacant] = [1, -1].map((sign) =>
        own.filter(({ shift }) => shift * sign > 0).map(({ mode }) => modes[mode - first].counter),
      );
      const key = `${filled} ${vacant}`;
      demands.set(key, { filled, vacant, count: (demands.get(key)?.count ?? 0) + 1 });
    }
    for (const { size, sectors } of bases) {
      const typical = sectors[sectors.length >> 1];
      bytes += 2 * size * modes.length;
      for (const { filled, vacant, count } of demands.values()) {
        let entries = count * size;
        for (const counter of filled)
          entries *= Math.min(1, typical[counter] / Math.min(capacities[counter], modes.length));
        for (const counter of vacant) entries *= 1 - typical[counter] / capacities[counter];
        bytes += BYTES_PER_ENTRY * entries;
      }
    }
  }
  return bytes;
}
