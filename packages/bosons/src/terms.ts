import {
  type Couplings,
  particleTerms,
  type Sites,
  type SitesAndCouplings,
  sumOverSites,
  type Terms,
} from "@manybody/operators";

const bosons = particleTerms("boson");

export const { creation, annihilation, number, hopping, interaction } = bosons;

/** Σ Δ b†_from b†_to + h.c. */
export function pairing(couplings: Couplings): Terms {
  return bosons.pairing(couplings);
}

/** n (n − 1) / 2 on a site, or Σ U n (n − 1) / 2. */
export function onSiteInteraction(sites: Sites): Terms {
  return sumOverSites(sites, (site) => number(site).times(number(site).minus(1)).times(0.5));
}

export interface BoseHubbardOptions {
  readonly lattice: SitesAndCouplings;
  readonly t: number;
  readonly U: number;
}

/** −t Σ (b† b + h.c.) + (U/2) Σ n (n − 1) */
export function boseHubbard({ lattice, t, U }: BoseHubbardOptions): Terms {
  return hopping(lattice.bonds)
    .times(-t)
    .plus(onSiteInteraction(Array(lattice.sites).fill(U)));
}
