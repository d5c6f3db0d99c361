import { lattice } from "@manybody/lattice";
import { lowestEigenpairs } from "@manybody/linalg";
import { expect, test } from "vitest";
import {
  annihilation,
  boseHubbard,
  bosonSpace,
  creation,
  number,
  operator,
  pairing,
  productState,
  sum,
} from "../src";

const ground = (terms, domain) => lowestEigenpairs(operator(terms, { domain })).values[0];

test("free bosons condense in the lowest orbital", () => {
  const ring = lattice({ shape: "chain", size: [6] });
  expect(
    ground(
      boseHubbard({ lattice: ring, t: 1, U: 0 }),
      bosonSpace({ sites: 6, particles: 5, maxOccupation: 5 }),
    ),
  ).toBeCloseTo(-10, 9);
});

test("displaced and squeezed oscillators have their closed forms", () => {
  expect(
    ground(sum(number(0), creation([0.7]).plusAdjoint()), bosonSpace({ sites: 1, maxOccupation: 40 })),
  ).toBeCloseTo(-0.49, 10);
  const even = bosonSpace({ sites: 2, maxOccupation: 30, particles: 0, modParticles: 2 });
  expect(ground(sum(number([1, 1]), pairing([{ from: 0, to: 1, value: 0.6 }])), even)).toBeCloseTo(-0.2, 9);
});

test("b b† is n + 1 up to the cap", () => {
  const domain = bosonSpace({ sites: 1, maxOccupation: 2 });
  expect([
    ...operator(annihilation(0).times(creation(0)), { domain }).apply(productState(domain, [2])),
  ]).toEqual([0, 0, 3]);
});
