import { lattice } from "@manybody/lattice";
import {
  heisenberg,
  lowering,
  operator,
  productState,
  raising,
  spinSpace,
  spinX,
  spinZ,
} from "@manybody/spins";
import fc from "fast-check";
import { expect, test } from "vitest";
import { evolveLindblad, lindbladCorrelation, steadyState } from "../src";
import {
  dagger,
  distance,
  matrix,
  mix,
  operatorOf,
  product,
  randomMatrix,
  randomState,
  range,
  rowsOf,
  rungeKutta,
  times,
  trace,
  vectorOf,
} from "./twin";

const slopeOf = (H, pairs) => (rho, time) =>
  mix(
    [[0, -1], product(H(time), rho)],
    [[0, 1], product(rho, H(time))],
    ...pairs.flatMap(([rate, L, R]) => [
      [rate, product(L, rho, dagger(R))],
      [times(rate, [-0.5, 0]), product(dagger(R), L, rho)],
      [times(rate, [-0.5, 0]), product(rho, dagger(R), L)],
    ]),
  );
const projector = (x) => matrix(x.length, (i, j) => times(x[i], [x[j][0], -x[j][1]]));
const sparse = (A, seed) => matrix(A.length, (i, j) => ((i * j + i + j + seed) % 3 === 0 ? A[i][j] : [0, 0]));

test("any Hamiltonian, rate matrix and drive give what Runge-Kutta does", () => {
  fc.assert(
    fc.property(fc.nat(1e6), fc.boolean(), fc.boolean(), fc.boolean(), (seed, complex, driven, isSparse) => {
      const [H, V, L, M] = [0, 1, 2, 3]
        .map((at) => randomMatrix(4, seed + at, { complex, hermitian: at < 2 }))
        .map((A, at) => (isSparse ? sparse(A, seed + at) : A));
      const start = isSparse
        ? range(0, 3, 4).map((at) => [Number(at === seed % 4), 0])
        : randomState(4, seed, complex);
      const cross = { re: 0.2, im: complex ? 0.3 : 0 };
      const amplitude = (time) => (driven ? Math.cos(2 * time) : 0);
      const jumps = [
        {
          operators: [L, M].map(operatorOf),
          rates: [
            [0.5, cross],
            [{ re: cross.re, im: -cross.im }, 0.4],
          ],
        },
      ];
      const run = evolveLindblad(operatorOf(H), vectorOf(start), {
        times: [1.5],
        jumps,
        drives: driven ? [{ operator: operatorOf(V), amplitude }] : [],
        tolerance: 1e-8,
      });
      const pairs = [
        [[0.5, 0], L, L],
        [[0.2, cross.im], L, M],
        [[0.2, -cross.im], M, L],
        [[0.4, 0], M, M],
      ];
      const exact = rungeKutta(
        slopeOf((time) => mix([1, H], [amplitude(time), V]), pairs),
        projector(start),
        1.5,
        300,
      );
      const [rho] = run.observations;
      expect(distance(rowsOf(rho.toDense()), exact)).toBeLessThan(3e-8);
      const { re, im } = rho.expectation(operatorOf(M));
      expect(
        distance(
          [re, im, rho.trace(), rho.purity()],
          [...trace(product(exact, M)), 1, trace(product(exact, exact))[0]],
        ),
      ).toBeLessThan(5e-8);
    }),
    { numRuns: 8 },
  );
});

const on = (sites) => (terms) => operator(terms, { domain: spinSpace({ sites }) });

test("only the blocks that can be reached are kept, and independent spins decay exponentially", () => {
  const build = on(8);
  const H = build(heisenberg({ lattice: lattice({ shape: "chain", size: [8] }), J: 1 }));
  const sites = range(0, 7, 8);
  const total = build(spinZ(sites.map(() => 1)));
  const start = productState(
    H.domain,
    sites.map((site) => (site < 3 ? "up" : "down")),
  );
  const run = evolveLindblad(H, start, {
    times: [1, 10],
    jumps: sites.map((site) => ({ operator: build(lowering(site)), rate: 0.3 })),
    observe: (rho) => [rho.expectation(total).re, rho.trace()],
  });
  expect(run.entries).toBe(56 ** 2 + 28 ** 2 + 8 ** 2 + 1);
  expect(run.observations).toEqual(
    [1, 10].map((time) => [expect.closeTo(3 * Math.exp(-0.3 * time) - 4, 9), expect.closeTo(1, 10)]),
  );

  // Without hopping, each basis state is a block of its own.
  const flips = sites.flatMap((site) =>
    [lowering, raising].map((make, at) => ({ operator: build(make(site)), rate: at ? 0.1 : 0.3 })),
  );
  const classical = evolveLindblad(total, start, {
    times: [2],
    jumps: flips,
    observe: (rho) => rho.expectation(total).re,
  });
  expect(classical.observations[0]).toBeCloseTo(-2 + Math.exp(-0.8), 9);
});

test("a driven atom has its steady state, and antibunched light", () => {
  const build = on(1);
  const [rabi, rate] = [2, 1];
  const [H, down, up] = [spinX(0).times(rabi), lowering(0), raising(0)].map(build);
  const jumps = [{ operator: down, rate }];
  const { state, converged } = steadyState(H, { jumps });
  const excited = rabi ** 2 / (rate ** 2 + 2 * rabi ** 2);
  expect([converged, state.expectation(build(spinZ(0))).re + 0.5]).toEqual([
    true,
    expect.closeTo(excited, 11),
  ]);

  const slope = slopeOf(
    () => rowsOf(H.toDense()),
    [[[rate, 0], rowsOf(down.toDense()), rowsOf(down.toDense())]],
  );
  const moved = rungeKutta(slope, product(rowsOf(down.toDense()), rowsOf(state.toDense())), 2, 1000);
  const { values } = lindbladCorrelation(H, state.toDense(), { jumps, left: up, right: down, times: [0, 2] });
  expect(
    distance(
      values.map(({ re, im }) => [re, im]),
      [[excited, 0], trace(product(rowsOf(up.toDense()), moved))],
    ),
  ).toBeLessThan(1e-9);
});

test("a boundary-driven XX chain carries its exact current, and of several steady states the start picks one", () => {
  const build = on(6);
  const H = build(
    heisenberg({ lattice: lattice({ shape: "chain", size: [6], boundary: "open" }), Jxy: 1, Jz: 0 }),
  );
  const { state, converged } = steadyState(H, {
    jumps: [raising(0), lowering(5)].map((terms) => ({ operator: build(terms), rate: 0.5 })),
  });
  // The current is the rate times the last site's occupation: 2 Γ t² / (Γ² + 4 t²) for the hopping t = ½.
  expect([converged, 0.5 * (state.expectation(build(spinZ(5))).re + 0.5)]).toEqual([
    true,
    expect.closeTo(0.2, 9),
  ]);
  const dephased = steadyState(H, {
    jumps: [{ operator: build(spinZ(0)) }, { operator: build(spinZ(2)) }],
    initial: productState(H.domain, ["up", "down", "down", "down", "down", "down"]),
  });
  expect(dephased.state.expectation(build(spinZ(3))).re).toBeCloseTo(1 / 6 - 0.5, 8);
  expect(steadyState(H, { jumps: [{ operator: build(raising(0)) }], maxProducts: 5 }).converged).toBe(false);
});

test("rates that no bath can have are refused", () => {
  const [a, b] = [0, 1].map((site) => on(2)(lowering(site)));
  const run = (jumps) => () =>
    evolveLindblad(on(2)(spinZ(0)), Float64Array.of(1, 0, 0, 0), { times: [1], jumps });
  expect(run([{ operator: a, rate: -1 }])).toThrow(/jumps\[0\].rate/);
  expect(
    run([
      {
        operators: [a, b],
        rates: [
          [1, 2],
          [2, 1],
        ],
      },
    ]),
  ).toThrow(/negative eigenvalue -1/);
  expect(run([{ left: a, right: b, rate: 1 }])).toThrow(/Hermitian/);
});
