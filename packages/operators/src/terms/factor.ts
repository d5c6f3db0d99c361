import { InputError, suggestName } from "@manybody/core";

/** "fermion" is spinless; "up" and "down" are the two kinds of electron. All three anticommute. */
export const SPECIES = ["fermion", "up", "down", "spin", "boson"] as const;
export type Species = (typeof SPECIES)[number];

/** To create or annihilate a particle; for spins, S⁺, S⁻ or Sᶻ. */
export type Action = "raise" | "lower" | "z";

/** An elementary operator. Each species numbers its own sites from 0. */
export interface Factor {
  readonly species: Species;
  readonly site: number;
  readonly action: Action;
}

export function isFermionic(species: Species): boolean {
  return species !== "spin" && species !== "boson";
}

export function checkFactor({ species, site, action }: Factor): void {
  if (!SPECIES.includes(species))
    throw new InputError(`Unknown species "${species}". ${suggestName(String(species), SPECIES)}`);
  if (!Number.isInteger(site) || site < 0)
    throw new InputError(`A site is a whole number from 0, not ${site}.`);
  if (action !== "raise" && action !== "lower" && !(action === "z" && species === "spin")) {
    throw new InputError(`The species ${species} has no action "${action}".`);
  }
}

export function adjointFactor(factor: Factor): Factor {
  return factor.action === "z"
    ? factor
    : { ...factor, action: factor.action === "raise" ? "lower" : "raise" };
}

/** The factor as operator text. */
export function factorText({ species, site, action }: Factor): string {
  if (species === "spin") return `${{ raise: "Sp", lower: "Sm", z: "Sz" }[action]}(${site})`;
  const name = (species === "boson" ? "b" : "c") + (action === "raise" ? "dag" : "");
  return species === "up" || species === "down" ? `${name}(${site},${species})` : `${name}(${site})`;
}
