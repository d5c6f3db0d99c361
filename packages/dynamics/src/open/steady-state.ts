// Solves 𝓛 ρ = 0 by GMRES (Saad and Schultz, SIAM J. Sci. Stat. Comput. 7, 856). Its corrections lie in the range of 𝓛, and so keep
// the trace and every other conserved quantity of the start. Where it stalls, a stretch of evolution damps what it cannot.

import { type ProgressOptions, reportProgress } from "@manybody/core";
import { combine, fusedProduct, norm, type OperatorLike, withWorkspace } from "@manybody/linalg";
import { probe, requirePositive, squareOperator } from "../checks";
import { KrylovSpace } from "../evolution/krylov-space";
import { AS_GIVEN } from "../evolution/propagator";
import { type DensityMatrix, type Entries, entriesOf, type MixedState } from "./density";
import { follow, openSystem, packedState } from "./lindblad";
import type { Noise } from "./noise";

export interface SteadyStateOptions extends ProgressOptions {
  readonly jumps: readonly Noise[];
  /** Where there are several steady states, it is the one that this leads to. By default all basis states, equally mixed. */
  readonly initial?: MixedState;
  /** The bound on |𝓛 ρ| / |ρ|. By default 1e-12 of the size of 𝓛. The state's error is about this over the slowest rate. */
  readonly tolerance?: number;
  /** Default 100,000. */
  readonly maxProducts?: number;
}

export interface SteadyState {
  readonly state: DensityMatrix;
  readonly residual: number;
  readonly converged: boolean;
  readonly products: number;
}

const MOST_BASIS_BYTES = 1e9;

/** Grows the space until the least-squares residual of A x = e₁ has fallen by `gain`, and returns x. */
function minimalResidual(space: KrylovSpace, gain: number): number[] {
  const [triangle, rotations]: number[][][] = [[], []];
  const right = [1];
  while (space.canGrow && Math.abs(right[space.size]) > gain) {
    space.grow();
    const column = Array.from(space.columns[space.size - 1].re);
    rotations.forEach(([cosine, sine], at) => {
      [column[at], column[at + 1]] = [
        cosine * column[at] + sine * column[at + 1],
        cosine * column[at + 1] - sine * column[at],
      ];
    });
    const last = space.size - 1;
    const length = Math.hypot(column[last], column[last + 1]);
    // Rounding can bring a steady state into the space, on which the matrix is singular.
    if (length < 1e-13 * space.magnitude) break;
    rotations.push([column[last] / length, column[last + 1] / length]);
    triangle.push(column.with(last, length));
    right.push(-rotations[last][1] * right[last]);
    right[last] *= rotations[last][0];
  }
  for (let row = triangle.length - 1; row >= 0; row--) {
    right[row] /= triangle[row][row];
    for (let above = 0; above < row; above++) right[above] -= triangle[row][above] * right[row];
  }
  return right.slice(0, triangle.length);
}

export function steadyState(hamiltonian: OperatorLike, options: SteadyStateOptions): SteadyState {
  const { initial, maxProducts = 100_000 } = options;
  requirePositive(options.tolerance, "tolerance");
  const [size] = hamiltonian.shape;
  const mixed: Entries = {
    size,
    forEach: (visit) => Array.from({ length: size }, (_, state) => visit(state, state, 1 / size, 0)),
  };
  const start = initial ? entriesOf(initial, size) : mixed;
  const system = openSystem(hamiltonian, { jumps: options.jumps }, start);
  const state = packedState(system, start);
  const { length } = state;
  const { centre, spread } = probe(squareOperator(system.generator));
  const scale = Math.hypot(centre, spread) || 1;
  const tolerance = options.tolerance ?? 1e-12 * scale;
  const generator = { product: fusedProduct(system.generator), factor: AS_GIVEN, hermitian: false };
  const basisSize = Math.min(
    length,
    Math.max(20, Math.min(length <= 4096 ? 300 : 60, Math.floor(MOST_BASIS_BYTES / (8 * length)))),
  );
  let [products, residual, stretch] = [0, Number.POSITIVE_INFINITY, 30 / scale];
  for (let before = residual; ; before = residual) {
    withWorkspace((workspace) => {
      const basis = workspace.vectors(basisSize + 1, length);
      generator.product.multiply(state, basis[0], {});
      const image = norm(basis[0]);
      residual = image / norm(state);
      products++;
      if (residual <= tolerance || products >= maxProducts) return;
      combine(basis[0], [basis[0]], [1 / image]);
      const space = new KrylovSpace(generator, basis);
      const weights = minimalResidual(space, Math.max(1e-9, (0.3 * tolerance) / residual));
      combine(
        state,
        [state, ...basis.slice(0, weights.length)],
        [1, ...weights.map((weight) => -image * weight)],
      );
      products += space.size;
      if (products >= maxProducts) residual = Number.POSITIVE_INFINITY;
    });
    if (residual <= tolerance || (products >= maxProducts && Number.isFinite(residual))) break;
    reportProgress(
      options,
      "Steady state",
      Math.min(1, Math.max(0, Math.log(scale / residual) / Math.log(scale / tolerance))) || 0,
    );
    if (residual < before / 2 || products >= maxProducts) continue;
    const settings = {
      times: [stretch],
      tolerance: Math.max(1e-14, (1e-3 * residual) / scale),
      maxProducts: maxProducts - products,
      signal: options.signal,
    };
    products += follow(system, state, settings, (moved) => state.set(moved)).products;
    stretch *= 1.5;
  }
  return { state: system.layout.densityMatrix(state), residual, converged: residual <= tolerance, products };
}
