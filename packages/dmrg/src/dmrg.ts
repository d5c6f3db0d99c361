import { InputError, type Integrals, requireMemory } from "@manybody/core";
import type { Terms } from "@manybody/operators";
import { type DmrgCheckpoint, type SavedState, structureOf, totalChargeOf } from "./checkpoint";
import { type DmrgOptions, type DmrgPlan, type Problem, problemOf } from "./problem";
import { type DmrgState, Search } from "./search";
import type { Sweep } from "./sweep/optimize";

export interface DmrgResult extends Omit<DmrgPlan, "bytes"> {
  /** Ascending, like the states. A space with fewer than `count` states gives all. */
  readonly energies: number[];
  readonly states: DmrgState[];
  readonly converged: boolean;
  readonly warnings: string[];
}

export interface DmrgRun {
  /** Makes one sweep. False if none is left to make. */
  sweep(): boolean;
  /** Those of the state that it is working on. */
  latestSweeps(): readonly Sweep[];
  checkpoint(): DmrgCheckpoint;
  /** Makes the remaining sweeps first. */
  result(): DmrgResult;
}

const LARGE_DISCARDED_WEIGHT = 1e-5;

/** By part of the space. With other couplings, the states are only a start. */
function savedStates(
  { chain, parts, fingerprint }: Problem,
  resume: DmrgCheckpoint | undefined,
): SavedState[][] {
  if (!resume) return parts.map(() => []);
  const totals = parts.map(({ sectors }) => chain.charges.numberOf(sectors[0]));
  if (
    String(resume.structure) !== String(structureOf(chain)) ||
    resume.states.some((state) => !totals.includes(totalChargeOf(chain, state)))
  )
    throw new InputError("The checkpoint has other particles or quantum numbers. Name another one.", {
      key: ["resume"],
    });
  const isSame = Math.abs(resume.fingerprint - fingerprint) <= 1e-14 * Math.abs(fingerprint);
  const states = resume.states.map((state) =>
    isSame
      ? state
      : { ...state, sweeps: state.sweeps.slice(-1).map((sweep) => ({ ...sweep, energy: Number.MAX_VALUE })) },
  );
  return totals.map((total) => states.filter((state) => totalChargeOf(chain, state) === total));
}

/** A run that goes sweep by sweep, for checkpoints. */
export function startDmrg(hamiltonian: Terms | Integrals, options: DmrgOptions = {}): DmrgRun {
  const problem = problemOf(hamiltonian, options);
  const { chain, parts, order, operatorDimensions, fingerprint, schedule } = problem;
  const { count = 1 } = options;
  requireMemory(
    problem.bytes,
    `DMRG with the bond dimension ${schedule.bondDimension}`,
    "Choose a smaller bondDimension.",
  );
  const waiting = savedStates(problem, options.resume);
  const searches: Search[] = [];
  const found: DmrgState[] = [];

  function* allSweeps(): Generator<void> {
    for (const [part, { sectors, dimension }] of parts.entries()) {
      const first = searches.length;
      // A dimension beyond the range of numbers may be NaN.
      for (let rank = 0; rank < count && !(rank >= dimension); rank++) {
        const search = new Search(
          problem,
          options,
          sectors,
          searches.slice(first),
          searches.length,
          waiting[part].shift(),
        );
        searches.push(search);
        while (search.sweep()) yield;
        found.push(search.finish());
      }
    }
  }

  const steps = allSweeps();
  let isDone = false;
  function sweep(): boolean {
    if (isDone) return false;
    const made = found.length;
    if (!steps.next().done) return true;
    if (found.length === made)
      throw new InputError("The run has stopped with an error. Start another from its checkpoint.");
    isDone = true;
    return false;
  }
  return {
    sweep,
    latestSweeps: () => searches.at(-1)?.sweeps ?? [],
    checkpoint: () => ({
      order,
      fingerprint,
      structure: structureOf(chain),
      states: [...searches.map((search) => search.save()), ...waiting.flat()],
    }),
    result(): DmrgResult {
      while (sweep());
      const states = found.toSorted((a, b) => a.energy - b.energy).slice(0, count);
      const discarded = Math.max(...states.map(({ discardedWeight }) => discardedWeight));
      const warnings = [
        problem.ignoresSymmetry &&
          "The Hamiltonian conserves quantum numbers that the space leaves free. Fixing them is much faster, and safer against local minima.",
        discarded > LARGE_DISCARDED_WEIGHT &&
          `A weight of ${discarded.toExponential(1)} is discarded on a bond, so the energy is a rough upper bound. Raise bondDimension.`,
      ].filter((warning) => warning !== false);
      return {
        energies: states.map(({ energy }) => energy),
        states,
        converged: found.every(({ converged }) => converged),
        warnings,
        order,
        operatorDimensions,
      };
    },
  };
}

/** The lowest states of any terms or integrals, as matrix product states. */
export function dmrg(hamiltonian: Terms | Integrals, options: DmrgOptions = {}): DmrgResult {
  return startDmrg(hamiltonian, options).result();
}
