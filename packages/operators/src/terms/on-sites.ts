// Changes to what terms do on single sites of electrons.

import { InputError } from "@manybody/core";
import { type Factor, isFermionic } from "./factor";
import type { Monomial } from "./monomial";
import { normalOrdered } from "./normal-order";
import { product, sum, type Terms, type TermsLike, term } from "./terms";

/** By their bits: 1 for an up electron and 2 for a down one. */
const STATES = ["empty", "up", "down", "double"] as const;
const BITS = { up: 1, down: 2 } as const;

const isOn =
  (site: number) =>
  ({ species, site: own }: Factor): boolean =>
    own === site && species in BITS;

/** Writes each product as one on the site times the rest, and replaces the first by its entries |to⟩⟨from|, each mapped. */
function mapSite(terms: Terms, site: number, entry: (to: number, from: number) => TermsLike): Terms {
  const mapped = ({ re, im, factors }: Monomial): Terms => {
    const [own, rest] = [factors.filter(isOn(site)), factors.filter((factor) => !isOn(site)(factor))];
    if (own.length === 0) return term({ re, im }, ...factors);
    const passed = factors.reduce(
      (count, factor, at) =>
        count +
        (isOn(site)(factor)
          ? factors.slice(0, at).filter((other) => isFermionic(other.species) && !isOn(site)(other)).length
          : 0),
      0,
    );
    const entries = STATES.flatMap((_, from) => {
      let [state, sign] = [from, (-1) ** passed];
      for (const { species, action } of own.toReversed()) {
        const bit = BITS[species as keyof typeof BITS];
        if (Boolean(state & bit) === (action === "raise")) return [];
        if (bit === BITS.down && state & BITS.up) sign = -sign;
        state ^= bit;
      }
      return product(sign, entry(state, from));
    });
    return product(sum(entries), term({ re, im }, ...rest));
  };
  return normalOrdered(sum(terms.monomials.map(mapped)));
}

/** P · terms · P, where P keeps these states of one site. Products that do not act on the site stay as they are. */
export function projectedOnSite(
  terms: Terms,
  site: number,
  states: readonly (typeof STATES)[number][],
): Terms {
  const unknown = states.find((state) => !STATES.includes(state));
  if (unknown) throw new InputError(`"${unknown}" is no state of a site. Use: ${STATES.join(", ")}.`);
  const creating = (state: number): Terms =>
    term(
      1,
      ...(["up", "down"] as const)
        .filter((species) => state & BITS[species])
        .map((species): Factor => ({ species, site, action: "raise" })),
    );
  const empty = product(creating(3).adjoint(), creating(3));
  return mapSite(terms, site, (to, from) =>
    states.includes(STATES[to]) && states.includes(STATES[from])
      ? product(creating(to), empty, creating(from).adjoint())
      : 0,
  );
}

/** Projects these sites on one electron each, and writes that electron as the spin ½ of the same number. */
export function withSpins(terms: Terms, sites: readonly number[]): Terms {
  return sites.reduce((own, site) => {
    const spin = (action: Factor["action"]): Terms => term(1, { species: "spin", site, action });
    return mapSite(own, site, (to, from) => {
      if (![to, from].every((state) => state === BITS.up || state === BITS.down)) return 0;
      if (to !== from) return spin(to === BITS.up ? "raise" : "lower");
      return sum(0.5, product(to === BITS.up ? 1 : -1, spin("z")));
    });
  }, terms);
}
