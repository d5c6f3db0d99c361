// Puts the direct product on a space, whose order of states may differ from that of the blocks.

import {
  binomial,
  hasHermitianIntegrals,
  type Integrals,
  isComplex,
  realPart,
  requireMemory,
  type Vector,
} from "@manybody/core";
import {
  asOperator,
  type Operator,
  type OperatorLike,
  withWorkspace,
  workVectors,
  zeroVector,
} from "@manybody/linalg";
import {
  type ManyBodyOperator,
  type OperatorPlan,
  operator,
  type SiteState,
  type Space,
  type Symmetry,
  type SymmetrySector,
  type Terms,
} from "@manybody/operators";
import { type Side, sidesOf } from "./blocks";
import { directProduct } from "./product";
import { Strings } from "./strings";

// Files list integrals that a symmetry forbids up to this size.
const NOISE = 1e-8;
// With fewer integrals than this many for each pair of orbitals, Kronecker terms are cheaper.
const FEWEST_PER_PAIR = 1;

const parentOf = (space: Space): Space => (space as SymmetrySector).parent ?? space;
const partsOf = (vector: Vector): Float64Array[] => (isComplex(vector) ? [vector.re, vector.im] : [vector]);

/** Whether the integrals move many pairs of electrons, each within its spin, and keep the symmetries' phases. */
function suits(integrals: Integrals, sites: number, symmetries: readonly Symmetry[]): boolean {
  const phases = symmetries.flatMap(({ permutation, spinFlip, siteMomenta }) =>
    siteMomenta && !permutation && !spinFlip ? [siteMomenta] : [],
  );
  let kept = phases.length === symmetries.length;
  let moving = 0;
  const keeps = (p: number, q: number, r: number, s: number, size: number): boolean =>
    p < sites === r < sites &&
    q < sites === s < sites &&
    (size < NOISE ||
      phases.every(
        (k) =>
          Math.abs(Math.sin(Math.PI * (k[p % sites] + k[q % sites] - k[r % sites] - k[s % sites]))) < 1e-9,
      ));
  integrals.oneBody.forEach((p, r, re, im) => {
    kept &&= keeps(p, 0, r, 0, Math.hypot(re, im));
  });
  integrals.twoBody.forEach((p, q, r, s, re, im) => {
    kept &&= keeps(p, q, r, s, Math.abs(re) + Math.abs(im));
    if (p !== r && q !== s) moving++;
  });
  return kept && moving > FEWEST_PER_PAIR * sites ** 2 && hasHermitianIntegrals(integrals);
}

/** For each state of the space, its place in the blocks; or nothing if the orders agree. */
function placesOf(domain: Space, [up, down]: [Side, Side]): Uint32Array | undefined {
  const parent = parentOf(domain);
  function indexOf(upRank: number, downRank: number): number {
    const state = Array<SiteState>(parent.sites).fill("empty");
    for (const site of up.strings.at(upRank)) state[site] = "up";
    for (const site of down.strings.at(downRank)) state[site] = state[site] === "up" ? "double" : "down";
    return parent.indexOf(state);
  }
  // The parent is one matrix of up strings by down strings, so the two parts of an index add.
  const corner = indexOf(0, 0);
  const numbers = new Float64Array(parent.dimension);
  let place = 0;
  up.members.forEach((ranks, block) => {
    const columns = down.members[block].map((rank) => indexOf(0, rank) - corner);
    for (const rank of ranks) {
      const start = indexOf(rank, 0);
      for (const column of columns) numbers[start + column] = place++;
    }
  });
  if (place !== domain.dimension)
    throw new Error(`The blocks have ${place} determinants, and the space has ${domain.dimension}.`);
  const places = new Uint32Array(
    parent === domain ? numbers : realPart((domain as SymmetrySector).restrict(numbers)),
  );
  return places.every((own, at) => own === at) ? undefined : places;
}

function gather(from: Float64Array, places: Uint32Array, to: Float64Array): Float64Array {
  for (let at = 0; at < places.length; at++) to[at] = from[places[at]];
  return to;
}

function reordered(inner: Operator, places: Uint32Array): Operator {
  const { shape, dtype } = inner;
  const back = new Uint32Array(places.length);
  for (let at = 0; at < places.length; at++) back[places[at]] = at;
  const outer = asOperator({
    shape,
    dtype,
    adjoint: (): Operator => outer,
    apply: (x: Vector, out: Vector = zeroVector(shape[0], dtype)) =>
      withWorkspace((workspace) => {
        const [input, output] = workVectors(workspace, 2, shape[0], dtype);
        for (const [at, part] of partsOf(x).entries()) gather(part, back, partsOf(input)[at]);
        for (const [at, part] of partsOf(inner.apply(input, output)).entries())
          gather(part, places, partsOf(out)[at]);
        return out;
      }),
  } as OperatorLike);
  return outer;
}

/** A plan for the direct product, if that suits the integrals and the space. `terms` is called only on demand. */
export function planDirect(
  integrals: Integrals,
  domain: Space,
  terms: () => Terms,
  onSpace: (space: Space) => ManyBodyOperator,
): OperatorPlan | undefined {
  const parent = parentOf(domain);
  const { sites, subsystems } = parent;
  const symmetries = (domain as SymmetrySector).symmetries ?? [];
  if (domain.dimension === 0 || subsystems[0].doubleOccupancy === false) return undefined;
  const state = parent.stateAt(0);
  const counts = ["up", "down"].map((spin) => state.filter((own) => own === spin || own === "double").length);
  if (binomial(sites, counts[0]) * binomial(sites, counts[1]) !== parent.dimension) return undefined;
  if (!suits(integrals, sites, symmetries)) return undefined;
  // Each string matrix, here and in the kernels' memory; the integrals likewise; and the reordering.
  const entries = counts.reduce(
    (total, count) =>
      total +
      binomial(sites, count) *
        (1 + count * (sites - count) + binomial(count, 2) * binomial(sites - count, 2)),
    0,
  );
  const bytes =
    (integrals.complex ? 2 : 1) * (24 * entries + 16 * integrals.orbitals ** 4 + 16 * domain.dimension) +
    16 * parent.dimension;
  return {
    dtype: integrals.complex ? "complex" : "real",
    bytes,
    hasDiagonal: true,
    build(): ManyBodyOperator {
      requireMemory(bytes, "The operator", "Choose a smaller space.");
      const sides = sidesOf(new Strings(sites, counts[0]), new Strings(sites, counts[1]), symmetries);
      const direct = directProduct(integrals, sides);
      const places = placesOf(domain, sides);
      const members = {
        domain,
        codomain: domain,
        storage: "direct",
        spinInvariant: integrals.basis === "spatial",
        onSpace,
        diagonal: () =>
          places ? gather(direct.diagonal(), places, new Float64Array(places.length)) : direct.diagonal(),
        toSparse: () => operator(terms(), { domain, project: true }).toSparse(),
      } as const;
      const whole = Object.assign(places ? reordered(direct.operator, places) : direct.operator, members);
      return Object.defineProperty(whole, "terms", { get: terms }) as unknown as ManyBodyOperator;
    },
  };
}
