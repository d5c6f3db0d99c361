import { InputError, type ProgressOptions, requireMemory, type Vector } from "@manybody/core";
import { type Workspace, withWorkspace } from "@manybody/kernels";
import { type ProductOperator, productOperator } from "../operator";
import type { OperatorLike } from "../protocol";
import { currentRanks, largestOverRanks } from "../ranks/context";
import { combine, copyVector, orthogonalize, workVectors, zeroVector } from "../vectors";
import { chebyshevFilter } from "./chebyshev-filter";
import { davidson, davidsonBasisSize } from "./davidson";
import { hermitianEigenpairs } from "./dense";
import { type EigenMethod, planEigensolver } from "./plan";
import { type EigenCheckpoint, Search } from "./search";
import { basisSize, thickRestart, untransformed } from "./thick-restart";
import { firstPass, refine, secondPass } from "./two-pass";

export interface EigenOptions extends ProgressOptions {
  /** How many eigenpairs. Default 1. A degenerate level counts once for each member. */
  readonly count?: number;
  /** The bound on each |A v − λ v|. By default 1e-10 times half the width of the spectrum. */
  readonly tolerance?: number;
  /** By default chosen from the dimension, the count and the memory. */
  readonly method?: EigenMethod;
  /** The search winds up, unconverged, after this many products. Default 20,000 for each eigenpair. */
  readonly maxProducts?: number;
  /** Memory beyond the plan's that "low-memory" may fill with Lanczos vectors, to save up to half the products. Default 0. */
  readonly cacheBytes?: number;
  /** Start vectors. The search finds only states that they have a share in. */
  readonly guesses?: readonly Vector[];
  /** Is handed the search's progress from time to time. Each call restarts "low-memory", which costs some products. */
  readonly checkpoint?: EigenCheckpoint;
  /** For the random start vectors. The same seed gives the same bits. */
  readonly seed?: number;
}

export interface Eigenpairs {
  /** Ascending. */
  readonly values: number[];
  /** Orthonormal; complex if the operator is. */
  readonly vectors: Vector[];
  /** |A v − λ v|, computed from the vectors. Each value lies within its residual of an eigenvalue. */
  readonly residuals: number[];
  /** Whether every residual is within the tolerance, and no lower state was left to find. */
  readonly converged: boolean;
  readonly tolerance: number;
  readonly method: EigenMethod;
  /** How often the operator was applied. */
  readonly products: number;
}

interface Pair {
  readonly value: number;
  readonly residual: number;
  readonly vector: Vector;
}

interface Found {
  readonly pairs: Pair[];
  /** Whether a lower state has been ruled out. */
  readonly complete: boolean;
}

// A lower state hides from a run that has converged this far, relative to its distance, only if the
// start vector's share in it is smaller than typical by the same factor.
const CHANCE_OF_MISSING = 1e-7;

const MOST_CACHED = 200;

const byValue = (a: Pair, b: Pair): number => a.value - b.value;

/** Sorted, and copied out of the workspace. */
function kept(pairs: Pair[]): Pair[] {
  return pairs.sort(byValue).map((pair) => ({ ...pair, vector: copyVector(pair.vector) }));
}

function solveDense(search: Search, operator: ProductOperator): Found {
  search.report("Dense diagonalisation", 0);
  const { values, vectors } = hermitianEigenpairs(operator.toDense(), { vectors: search.settings.count });
  const [lowest, highest] = [values[0], values[values.length - 1]];
  search.products += values.length;
  search.observe((lowest + highest) / 2, (highest - lowest) / 4);
  const work = zeroVector(values.length, operator.dtype);
  const pairs = vectors.map((vector, index) => ({
    ...search.measure(vector, work),
    value: values[index],
    vector,
  }));
  return { pairs, complete: true };
}

/** Turns each vector in turn into an eigenvector orthogonal to those before. */
function lockInTurn(
  search: Search,
  vectors: readonly Vector[],
  work: readonly Vector[],
  random: boolean,
  cache?: readonly Vector[],
): Pair[] {
  return vectors.map((vector, index) => {
    const locked = vectors.slice(0, index);
    const guess = random ? search.settings.guesses?.[index] : vector;
    if (guess && guess !== vector) combine(vector, [guess], [1]);
    if (guess) combine(vector, [vector], [1 / orthogonalize(vector, locked)]);
    else search.draw(vector, locked);
    const stage = vectors.length > 1 ? `Lanczos, state ${index + 1} of ${vectors.length}` : "Lanczos";
    return {
      ...refine(
        { search, work, locked, stage, cache, saved: random ? [...locked, vector] : vectors },
        vector,
      ),
      vector,
    };
  });
}

/** Searches from new random vectors, orthogonal to those found, until nothing lower turns up. */
function addMissingMembers(search: Search, pairs: Pair[], [first, ...work]: readonly Vector[]): boolean {
  const stage = "Checking for degenerate states";
  let spare = first;
  search.draw(
    spare,
    pairs.map(({ vector }) => vector),
  );
  while (!search.exhausted) {
    pairs.sort(byValue);
    const setting = { search, work, locked: pairs.map(({ vector }) => vector), stage };
    const highest = pairs[pairs.length - 1];
    const target = (value: number): number =>
      Math.max(search.target, CHANCE_OF_MISSING * (value - highest.value));
    const lowest = firstPass(setting, spare, target, 1);
    const isLower = lowest.value < highest.value - search.target;
    if (!isLower && lowest.residual <= target(lowest.value)) return true;
    secondPass(setting, spare, lowest);
    if (!isLower) continue;
    pairs[pairs.length - 1] = { ...refine(setting, spare), vector: spare };
    spare = highest.vector;
    search.draw(
      spare,
      pairs.map(({ vector }) => vector),
    );
  }
  return false;
}

function solveIteratively(
  search: Search,
  operator: ProductOperator,
  method: EigenMethod,
  workspace: Workspace,
): Found {
  const { count, cacheBytes = 0 } = search.settings;
  const stored = method === "lanczos" ? basisSize(count) + 2 : count + 2;
  const vectors = workVectors(workspace, stored, operator.shape[0], operator.dtype);
  search.requireHermitian(vectors);
  if (method === "lanczos") {
    const filter = chebyshevFilter(search, vectors.slice(-3).reverse());
    thickRestart(search, filter ?? untransformed(search), vectors.slice(0, -1));
  }
  const pairBytes = (operator.dtype === "real" ? 16 : 32) * largestOverRanks(operator.shape[0]);
  const cached = method === "low-memory" ? Math.min(MOST_CACHED, 2 * Math.floor(cacheBytes / pairBytes)) : 0;
  const cache = cached > 0 ? workVectors(workspace, cached, operator.shape[0], operator.dtype) : [];
  const pairs = lockInTurn(
    search,
    vectors.slice(0, count),
    vectors.slice(-2),
    method === "low-memory",
    cache,
  );
  const complete =
    method === "low-memory" || count === 1 || addMissingMembers(search, pairs, vectors.slice(-3));
  return { pairs: kept(pairs), complete };
}

function solveByDavidson(
  search: Search,
  { shape, dtype }: ProductOperator,
  diagonal: Float64Array,
  guesses: readonly Vector[],
  workspace: Workspace,
): Found {
  const { count } = search.settings;
  if (diagonal.length !== shape[0])
    throw new InputError(`The diagonal has ${diagonal.length} entries, not ${shape[0]}.`);
  const size = davidsonBasisSize(count);
  const vectors = workVectors(workspace, 2 * size, shape[0], dtype);
  search.requireHermitian(vectors);
  davidson(search, diagonal, guesses, vectors.slice(0, size), vectors.slice(size));
  return {
    pairs: kept(lockInTurn(search, vectors.slice(0, count), vectors.slice(size, size + 2), false)),
    complete: true,
  };
}

function solve(
  operator: OperatorLike,
  options: EigenOptions,
  find: (search: Search, operator: ProductOperator, method: EigenMethod) => Found,
): Eigenpairs {
  const full = productOperator(operator);
  const [dimension, columns] = full.shape;
  if (dimension !== columns)
    throw new InputError(`Eigenvalues need a square operator, not ${dimension} × ${columns}.`);
  const { count = 1, seed = 1, maxProducts = 20_000 * count } = options;
  if (options.tolerance !== undefined && !(options.tolerance > 0)) {
    throw new InputError(`The tolerance must be positive, not ${options.tolerance}.`, { key: ["tolerance"] });
  }
  const { method, bytes } = planEigensolver({
    dimension: largestOverRanks(dimension),
    dtype: full.dtype,
    count,
    method: options.method,
    hasDiagonal: operator.diagonal !== undefined,
  });
  if (currentRanks() && (method === "dense" || method === "davidson"))
    throw new InputError(
      `The method "${method}" needs whole vectors. Use fewer ranks, or a Lanczos method.`,
      { key: ["method"] },
    );
  requireMemory(
    bytes,
    `Finding ${count} of ${dimension} eigenstates`,
    "Ask for fewer states, or choose a smaller space.",
  );

  const search = new Search(full.product, { ...options, count, seed, maxProducts });
  const { pairs, complete } = find(search, full, method);
  const { tolerance, products } = search;
  return {
    values: pairs.map(({ value }) => value),
    vectors: pairs.map(({ vector }) => vector),
    residuals: pairs.map(({ residual }) => residual),
    converged: complete && pairs.every(({ residual }) => residual <= tolerance),
    tolerance,
    method,
    products,
  };
}

/** The lowest eigenvalues and eigenvectors of a Hermitian operator, with every member of a degenerate level. */
export function lowestEigenpairs(operator: OperatorLike, options: EigenOptions = {}): Eigenpairs {
  return solve(operator, options, (search, full, method) =>
    method === "dense"
      ? solveDense(search, full)
      : withWorkspace((workspace) =>
          method === "davidson" && operator.diagonal
            ? solveByDavidson(search, full, operator.diagonal(), options.guesses ?? [], workspace)
            : solveIteratively(search, full, method, workspace),
        ),
  );
}

/** Converges independent approximations to eigenvectors, without looking for states that they leave out. */
export function refineEigenpairs(
  operator: OperatorLike,
  guesses: readonly Vector[],
  options: Omit<EigenOptions, "count" | "method"> = {},
): Eigenpairs {
  const count = guesses.length;
  return solve(operator, { ...options, count, method: "low-memory" }, (search, { shape, dtype }) =>
    withWorkspace((workspace) => {
      const vectors = workVectors(workspace, count + 2, shape[0], dtype);
      search.requireHermitian(vectors);
      guesses.forEach((guess, index) => {
        combine(vectors[index], [guess], [1]);
      });
      return {
        pairs: kept(lockInTurn(search, vectors.slice(0, count), vectors.slice(count), false)),
        complete: true,
      };
    }),
  );
}
