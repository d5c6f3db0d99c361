// Puts sites that are coupled close together: Fiedler's order (Barcza, Legeza, Marti and Reiher, Phys. Rev. A 83, 012508),
// improved by swaps. Both lower Σ weight · distance².

import { hermitianEigenpairs } from "@manybody/linalg";
import type { SiteProduct } from "@manybody/operators";

type Neighbours = Map<number, number>[];

// Terms that only shift energies entangle little, and those on many sites say little about any pair of them.
const SHARE = { diagonal: 1e-3, manySites: 0.1 };
// The given order is kept unless another is clearly better.
const WORTH_CHANGING = 0.9;
const MOST_SITES_FOR_FIEDLER = 1500;

function neighboursOf(products: readonly SiteProduct[], sites: number): Neighbours {
  const neighbours: Neighbours = Array.from({ length: sites }, () => new Map());
  for (const { factors, re, im } of products) {
    const share =
      (factors.some(({ change }) => change.some(Boolean)) ? 1 : SHARE.diagonal) *
      (factors.length > 2 ? SHARE.manySites : 1);
    for (const { site } of factors)
      for (const { site: other } of factors)
        if (other !== site)
          neighbours[site].set(other, (neighbours[site].get(other) ?? 0) + share ** 2 * (re * re + im * im));
  }
  for (const own of neighbours) for (const [other, squared] of own) own.set(other, Math.sqrt(squared));
  return neighbours;
}

export function positionsOf(order: readonly number[]): number[] {
  const positions = [...order];
  for (const [position, site] of order.entries()) positions[site] = position;
  return positions;
}

function costOf(order: readonly number[], neighbours: Neighbours): number {
  const positions = positionsOf(order);
  let cost = 0;
  for (const [site, own] of neighbours.entries())
    for (const [other, weight] of own) cost += weight * (positions[site] - positions[other]) ** 2;
  return cost;
}

/** Swaps sites up to this far apart while that gains. */
const REACH = 4;

function improved(start: readonly number[], neighbours: Neighbours): number[] {
  const [order, positions] = [[...start], positionsOf(start)];
  const least = (1e-9 * costOf(start, neighbours)) / order.length;
  function gain(site: number, partner: number): number {
    let sum = 0;
    for (const [other, weight] of neighbours[site])
      if (other !== partner)
        sum +=
          weight * ((positions[site] - positions[other]) ** 2 - (positions[partner] - positions[other]) ** 2);
    return sum;
  }
  for (let round = 0, hasGained = true; hasGained && round < 100; round++) {
    hasGained = false;
    for (let first = 0; first < order.length; first++) {
      for (let second = first + 1; second <= first + REACH && second < order.length; second++) {
        const [a, b] = [order[first], order[second]];
        if (gain(a, b) + gain(b, a) <= least) continue;
        [order[first], order[second], positions[a], positions[b], hasGained] = [b, a, second, first, true];
      }
    }
  }
  return order;
}

/** By the lowest modes of the graph's Laplacian. On a square they are degenerate, so mixtures are tried too. */
function spectralOrders(neighbours: Neighbours): number[][] {
  const laplacian = neighbours.map((own, site) => {
    const row = new Float64Array(neighbours.length);
    for (const [other, weight] of own) row[other] = -weight;
    row[site] = -row.reduce((sum, value) => sum + value);
    return row;
  });
  // A weak chain joins separate pieces.
  const weak = 1e-6 * laplacian.reduce((most, row, site) => Math.max(most, row[site]), 0);
  for (let site = 1; site < laplacian.length; site++)
    for (const [a, b] of [
      [site, site - 1],
      [site - 1, site],
    ]) {
      laplacian[a][a] += weak;
      laplacian[a][b] -= weak;
    }
  const [, first, second] = hermitianEigenpairs(laplacian, { vectors: 3 }).vectors;
  return [0, 0.05, 0.8, 1.55, 2.35].map((angle) => {
    const values = first.map((value, site) => value * Math.cos(angle) + second[site] * Math.sin(angle));
    return [...neighbours.keys()].sort((a, b) => values[a] - values[b]);
  });
}

/** The site at each position of the chain. */
export function automaticOrder(products: readonly SiteProduct[], sites: number): number[] {
  const neighbours = neighboursOf(products, sites);
  const given = [...neighbours.keys()];
  if (neighbours.every((own, site) => [...own.keys()].every((other) => Math.abs(other - site) === 1)))
    return given;
  let [best, cost] = [given, WORTH_CHANGING * costOf(given, neighbours)];
  for (const start of [given, ...(sites <= MOST_SITES_FOR_FIEDLER ? spectralOrders(neighbours) : [])]) {
    const order = improved(start, neighbours);
    const own = costOf(order, neighbours);
    // Near ties go to the first, so that rounding does not decide.
    if (own < (1 - 1e-9) * cost) [best, cost] = [order, own];
  }
  return best;
}
