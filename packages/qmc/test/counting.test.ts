import { integralsBuilder, seededRandom } from "@manybody/core";
import { hermitianEigenpairs } from "@manybody/linalg";
import fc from "fast-check";
import { expect, test } from "vitest";
import { allStates } from "../../../tooling/test/electrons";
import {
  analyseReports,
  estimateHilbertSpace,
  hilbertSpaceSize,
  qmcSystem,
  reblock,
  reblockRatio,
  sectorMatrix,
} from "../src";
import { levelOf, modesOf, randomSystem } from "./systems";

function labelled(orbitals, labels) {
  const builder = integralsBuilder({ orbitals });
  for (let p = 0; p < orbitals; p++) builder.setOneBody(p, p, p);
  return builder.build(labels);
}

test("the size of a sector is that of its list, and the estimate agrees", () => {
  const five = (least, most) =>
    fc.array(fc.integer({ min: least, max: most }), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(
      five(0, 7),
      five(-2, 2),
      five(0, 2),
      fc.nat(5),
      fc.nat(5),
      fc.nat(4),
      fc.nat(7),
      fc.nat(),
      (irreps, lz, ks, up, down, level, named, choice) => {
        const all = allStates(5, up + down, up - down);
        const sum = (modes, list) => modes.reduce((total, mode) => total + list[mode % 5], 0);
        const labelsOf = (modes) => ({
          irrep: named & 1 ? 1 + modes.reduce((total, mode) => total ^ irreps[mode % 5], 0) : undefined,
          lz: named & 2 ? sum(modes, lz) : undefined,
          momentum: named & 4 ? [(sum(modes, ks) % 3) / 3] : undefined,
        });
        const wanted = labelsOf(all[choice % all.length]);
        const system = qmcSystem(
          labelled(5, { orbitalIrreps: irreps, orbitalLz: lz, orbitalMomenta: ks.map((k) => [k / 3]) }),
          { particles: up + down, twoSz: up - down, ...wanted },
        );
        const reference = modesOf(system.reference, 5);
        expect(labelsOf(reference)).toEqual(wanted);
        const count = all.filter(
          (modes) =>
            levelOf(modes, reference) <= level && JSON.stringify(labelsOf(modes)) === JSON.stringify(wanted),
        ).length;
        expect(hilbertSpaceSize(system, { excitationLevel: level })).toBe(BigInt(count));
        expect(sectorMatrix(system, { excitationLevel: level }).shape[0]).toBe(count);
        const { mean, stdErr } = estimateHilbertSpace(system, { excitationLevel: level, attempts: 300 });
        expect(Math.abs(mean - count)).toBeLessThanOrEqual(5 * stdErr + 1e-9);
      },
    ),
  );
});

test("a size beyond 2⁵³ is exact", () => {
  expect(hilbertSpaceSize(qmcSystem(labelled(60), { particles: 60 }))).toBe(118264581564861424n ** 2n);
});

test.each([{ level: 2 }, { complex: true, particles: 5, twoSz: 1 }])(
  "the listed matrix has the twin's levels: %j",
  (model) => {
    const { system, matrix } = randomSystem(model);
    const levels = (own) => hermitianEigenpairs(own, { vectors: 0 }).values;
    expect(levels(sectorMatrix(system, { excitationLevel: model.level }).toDense())).toEqual(
      levels(matrix).map((value) => expect.closeTo(value, 10)),
    );
  },
);

/** x' = ρ x + noise, of variance 1. Its mean has the variance (1 + ρ) / (1 − ρ) / n. */
function correlated(length, memory, seed) {
  const random = seededRandom(seed);
  let value = 0;
  return Array.from({ length }, () => {
    value = memory * value + Math.sqrt(12 * (1 - memory ** 2)) * (random() - 0.5);
    return value;
  });
}

test("reblocking finds the error of a correlated series, and distrusts a short one", () => {
  const errors = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => reblock(correlated(20_000, 0.9, seed)));
  expect(errors.every(({ reliable }) => reliable)).toBe(true);
  expect(errors.reduce((sum, { stdErr }) => sum + stdErr, 0) / 8 / Math.sqrt(19 / 20_000)).toBeCloseTo(
    1,
    0.8,
  );
  expect(reblock(correlated(300, 0.98, 1)).reliable).toBe(false);
});

test("a ratio's error leaves out the noise that both series share", () => {
  const [shared, own] = [correlated(20_000, 0.9, 1), correlated(20_000, 0, 2)];
  const { mean, stdErr } = reblockRatio(
    shared.map((value, at) => 3 * (10 + value) + 0.01 * own[at]),
    shared.map((value) => 10 + value),
  );
  expect(mean).toBeCloseTo(3, 4);
  expect(stdErr / (0.001 / Math.sqrt(20_000))).toBeCloseTo(1, 0.7);
});

test("the analysis starts after a decay has died away", () => {
  const noise = correlated(4000, 0.5, 3);
  const reports = noise.map((value, at) => {
    const energy = -1 + 0.5 * Math.exp(-at / 100) + 0.01 * value;
    return {
      iteration: at,
      shift: energy,
      numerator: 50 * energy,
      reference: 50,
      numeratorImaginary: 0,
      referenceImaginary: 0,
      population: 100,
    };
  });
  const { start, energy, reliable } = analyseReports(reports, { referenceEnergy: -2 });
  expect([start > 400 && start < 1600, reliable]).toEqual([true, true]);
  expect(Math.abs(energy.mean + 3)).toBeLessThan(3 * energy.stdErr);
});
