// Without a `spin` argument, a term is for spinless fermions.

import {
  type Couplings,
  type ParticleTerms,
  particleTerms,
  type Sites,
  spinTerms,
  sumOverSites,
  type Terms,
} from "@manybody/operators";

export type Spin = "up" | "down";

function family(spin: Spin | "both" | undefined): ParticleTerms {
  return spin === "both" ? particleTerms("up", "down") : particleTerms(spin ?? "fermion");
}

/** c† on a site, or Σ coefficient · c†. */
export function creation(sites: Sites, spin?: Spin): Terms {
  return family(spin).creation(sites);
}

/** c on a site, or Σ coefficient · c. */
export function annihilation(sites: Sites, spin?: Spin): Terms {
  return family(spin).annihilation(sites);
}

/** n on a site, or Σ coefficient · n. */
export function number(sites: Sites, spin?: Spin | "both"): Terms {
  return family(spin).number(sites);
}

/** Σ h c†_from c_to. A matrix is taken as it is; a list of bonds also gets the conjugate terms. */
export function hopping(couplings: Couplings, spin?: Spin | "both"): Terms {
  return family(spin).hopping(couplings);
}

/** Σ V n_from n_to */
export function interaction(couplings: Couplings, spin?: Spin | "both"): Terms {
  return family(spin).interaction(couplings);
}

/** Σ Δ c†_from c†_to + h.c. For electrons, give the spins at `from` and at `to`. */
export function pairing(couplings: Couplings, spins?: readonly [Spin, Spin]): Terms {
  return family(spins?.[0]).pairing(couplings, spins?.[1]);
}

/** n↑ n↓ on a site, or Σ U n↑ n↓. */
export function onSiteInteraction(sites: Sites): Terms {
  return sumOverSites(sites, (site) => number(site, "up").times(number(site, "down")));
}

export const {
  spinX,
  spinY,
  spinZ,
  raising,
  lowering,
  magneticField,
  exchange,
  exchangeZ,
  exchangeXY,
  exchangeCross,
} = spinTerms("electron");
