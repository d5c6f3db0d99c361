// Labels eigenstates with their total spin. Within a degenerate level a solver returns arbitrary
// mixtures, which have no definite spin, so those are first projected on one.

import { memoryLimit, type ProgressOptions, reportProgress, type Vector } from "@manybody/core";
import {
  combine,
  copyVector,
  type Eigenpairs,
  innerProduct,
  orthogonalize,
  refineEigenpairs,
  withWorkspace,
  workVectors,
} from "@manybody/linalg";
import { CanonicalForm } from "./compile/canonical";
import type { ManyBodyOperator } from "./operator";
import { asFockSpace, type FockSpace } from "./space/space";
import type { Factor } from "./terms/factor";
import type { Monomial } from "./terms/monomial";
import type { Terms } from "./terms/terms";
import { TotalSpin } from "./total-spin";

export interface SpinEigenpairs extends Eigenpairs {
  /** ⟨S²⟩ of each state. */
  readonly spinSquared: number[];
  /** S of each state. Missing if it is not conserved, the solve did not converge, or projecting lacked memory. */
  readonly totalSpins?: number[];
}

// |S² v − S (S + 1) v| below this counts as a definite spin: other spins then have a weight below 1e-6.
const PURITY = 1e-3;
const ROUNDING = 1e-10;

/** [S⁺, factor], which is again a multiple of one factor. */
function raisedFactor({ species, site, action }: Factor): [number, Factor] | undefined {
  if (species === "down" && action === "raise") return [1, { species: "up", site, action }];
  if (species === "up" && action === "lower") return [-1, { species: "down", site, action }];
  if (species !== "spin" || action === "raise") return undefined;
  return action === "z" ? [-1, { species, site, action: "raise" }] : [2, { species, site, action: "z" }];
}

/** Whether Hermitian terms commute with S⁺, and so with every spin rotation. */
export function conservesTotalSpin({ monomials }: Terms, space: FockSpace): boolean {
  const commutator: Monomial[] = [];
  let largest = 0;
  for (const { factors, re, im } of monomials) {
    if (factors.length > 0) largest = Math.max(largest, Math.hypot(re, im));
    factors.forEach((factor, at) => {
      const [weight, raised] = raisedFactor(factor) ?? [];
      if (weight && raised)
        commutator.push({ factors: factors.with(at, raised), re: weight * re, im: weight * im });
    });
  }
  return new CanonicalForm(commutator, space).products.every(
    ({ re, im }) => Math.hypot(re, im) <= ROUNDING * largest,
  );
}

const eigenvalue = (spin: number): number => spin * (spin + 1);

/** ⟨S²⟩ of a unit vector, and its spin if it has a definite one. */
function measure(spin: TotalSpin, vector: Vector, work: Vector): { squared: number; definite?: number } {
  spin.applySquared(vector, work);
  const squared = innerProduct(vector, work).re;
  const nearest = Math.round(Math.sqrt(1 + 4 * Math.max(0, squared)) - 1) / 2;
  return {
    squared,
    definite: combine(work, [work, vector], [1, -eigenvalue(nearest)]) < PURITY ? nearest : undefined,
  };
}

/** Löwdin's projector on the lowest spin that has a fair share in the vector. */
function project(spin: TotalSpin, vector: Vector, [projected, work]: Vector[]): void {
  const { candidates } = spin;
  for (const wanted of candidates) {
    let length = combine(projected, [vector], [1]);
    // High spins go first, since the other factors would magnify them.
    for (const other of candidates.toReversed()) {
      if (other === wanted) continue;
      const gap = eigenvalue(wanted) - eigenvalue(other);
      spin.applySquared(projected, work);
      length = combine(projected, [work, projected], [1 / gap, -eigenvalue(other) / gap]);
    }
    if (length ** 2 < 0.5 / candidates.length) continue;
    combine(vector, [projected], [1 / length]);
    return;
  }
}

/** Adds ⟨S²⟩ to eigenstates. If the Hamiltonian conserves total spin, it makes each state have a definite one. */
export function withTotalSpin(
  hamiltonian: ManyBodyOperator,
  eigenpairs: Eigenpairs,
  options: ProgressOptions = {},
): SpinEigenpairs {
  const space = asFockSpace(hamiltonian.domain);
  const spin = new TotalSpin(space);
  const labels = eigenpairs.converged && conservesTotalSpin(hamiltonian.terms, space);
  const withVectors = <Result>(count: number, body: (vectors: Vector[]) => Result): Result =>
    withWorkspace((workspace) => body(workVectors(workspace, count, space.dimension, hamiltonian.dtype)));
  const measureAll = ({ vectors }: Eigenpairs): ReturnType<typeof measure>[] =>
    withVectors(2, ([copy, work]) =>
      vectors.map((vector, index) => {
        reportProgress(options, "Total spin", index / vectors.length);
        combine(copy, [vector], [1]);
        return measure(spin, copy, work);
      }),
    );

  let result = eigenpairs;
  let measured = measureAll(result);
  // The states as given, as projected, as refined and as returned, and three work vectors.
  const bytes = (4 * measured.length + 3) * space.dimension * (hamiltonian.dtype === "real" ? 8 : 16);
  if (labels && bytes <= memoryLimit() && measured.some(({ definite }) => definite === undefined)) {
    const vectors = eigenpairs.vectors.map(copyVector);
    withVectors(2, (work) => {
      vectors.forEach((vector, index) => {
        reportProgress(options, "Projecting on total spin", index / vectors.length);
        combine(vector, [vector], [1 / orthogonalize(vector, vectors.slice(0, index))]);
        if (measure(spin, vector, work[0]).definite === undefined) project(spin, vector, work);
      });
    });
    const refined = refineEigenpairs(hamiltonian, vectors, { ...options, tolerance: eigenpairs.tolerance });
    result = { ...refined, method: eigenpairs.method, products: eigenpairs.products + refined.products };
    measured = measureAll(result);
  }
  const totalSpins = measured.flatMap(({ definite }) => definite ?? []);
  return {
    ...result,
    spinSquared: measured.map(({ squared }) => squared),
    totalSpins: labels && totalSpins.length === measured.length ? totalSpins : undefined,
  };
}
