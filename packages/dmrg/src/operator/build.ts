// From products to a matrix product operator, in one pass. On each bond, the terms that cross it are a sum of channels times tails.

import type { Complex } from "@manybody/core";
import type { SiteOperator } from "@manybody/operators";
import type { Chain, PlacedProduct } from "../chain/chain";
import { type Entry, factorize } from "./factorize";
import { FINISHED, type ProductOperator, SiteTensor, WAITING } from "./site-tensor";

/** The factors of a product from some position on. Equal tails are the same object. */
export interface Tail {
  readonly number: number;
  readonly position: number;
  readonly first?: SiteOperator;
  readonly rest?: Tail;
  readonly isOdd: boolean;
  longer?: Map<SiteOperator, Tail>;
}

export class Tails {
  readonly all: Tail[] = [{ number: 0, position: Number.POSITIVE_INFINITY, isOdd: false }];

  constructor(private readonly chain: Chain) {}

  of({ factors }: PlacedProduct): Tail {
    return factors.reduceRight((rest: Tail, first) => {
      rest.longer ??= new Map();
      let tail = rest.longer.get(first);
      if (!tail) {
        tail = {
          number: this.all.length,
          position: this.chain.positions[first.site],
          first,
          rest,
          isOdd: rest.isOdd !== first.isOdd,
          longer: undefined,
        };
        rest.longer.set(first, tail);
        this.all.push(tail);
      }
      return tail;
    }, this.all[0]);
  }
}

/** The string of an odd product starts at the chain's beginning. */
export const startOf = ({ isOdd, position, first }: Tail): number => (isOdd || !first ? 0 : position);

export interface Row {
  readonly channel: number;
  readonly entries: SiteOperator["entries"];
  readonly shift: number;
}

/** Numbers the distinct pairs of a channel and what its terms do on one site. */
export class Rows {
  readonly all: Row[] = [];
  private readonly numbers = new Map<SiteOperator | undefined, Map<number, number>>();

  constructor(
    private readonly chain: Chain,
    private readonly position: number,
    private readonly shifts: readonly number[],
  ) {}

  /** The row of a term, and what is left of its tail. */
  cross(channel: number, tail: Tail): { row: number; rest: Tail } {
    const { chain, position } = this;
    const operator = tail.position === position ? tail.first : undefined;
    const rest = operator ? (tail.rest as Tail) : tail;
    if (!this.numbers.has(operator)) this.numbers.set(operator, new Map());
    const numbers = this.numbers.get(operator) as Map<number, number>;
    const key = 2 * channel + Number(rest.isOdd);
    let row = numbers.get(key);
    if (row === undefined) {
      row =
        this.all.push({
          channel,
          entries: chain.entriesOf(position, operator, rest.isOdd),
          shift: chain.charges.add(this.shifts[channel], chain.shiftOf(operator)),
        }) - 1;
      numbers.set(key, row);
    }
    return { row, rest };
  }
}

interface OpenTerm extends Complex {
  readonly channel: number;
  readonly tail: Tail;
}

/** The products must differ, and add the same charge. */
export function productOperator(
  chain: Chain,
  products: readonly PlacedProduct[],
  onSite?: (position: number) => void,
): ProductOperator {
  const tails = new Tails(chain);
  const starting = chain.sites.map((): OpenTerm[] => []);
  for (const product of products) {
    const tail = tails.of(product);
    starting[startOf(tail)].push({ channel: WAITING, tail, re: product.re, im: product.im });
  }
  const ends = [0, products[0]?.shift ?? 0];
  let [open, before]: [OpenTerm[], number[]] = [[], ends];
  const tensors = starting.map((fresh, position) => {
    onSite?.(position);
    const after = [...ends];
    const [tensor, rows] = [new SiteTensor(before, after), new Rows(chain, position, before)];
    for (const channel of [WAITING, FINISHED])
      tensor.add(channel, channel, chain.entriesOf(position, undefined, false));
    const crossing: Entry[] = [];
    for (const term of open.concat(fresh)) {
      const { row, rest } = rows.cross(term.channel, term.tail);
      if (rest.first) crossing.push({ row, column: rest.number, re: term.re, im: term.im });
      else tensor.add(term.channel, FINISHED, rows.all[row].entries, term);
    }
    open = factorize(crossing).flatMap((outer) => {
      const channel = after.push(rows.all[outer.before[0].row].shift) - 1;
      for (const entry of outer.before)
        tensor.add(rows.all[entry.row].channel, channel, rows.all[entry.row].entries, entry);
      return outer.after.map(({ column, re, im }) => ({ channel, tail: tails.all[column], re, im }));
    });
    before = after;
    return tensor;
  });
  return { tensors, isComplex: products.some(({ im }) => im !== 0) };
}
