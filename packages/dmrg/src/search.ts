// The search for one state, above those found before it.

import { type ProgressOptions, reportProgress, seededRandom } from "@manybody/core";
import { restoreState, type SavedState, saveState } from "./checkpoint";
import { type Extrapolation, extrapolated } from "./measure/extrapolate";
import { isSquareAffordable, spinSquaredOf, squaredNorm } from "./measure/squares";
import { survey } from "./measure/survey";
import type { DmrgOptions, Problem } from "./problem";
import { type MatrixProductState, matrixProductState } from "./state";
import { randomState } from "./sweep/initial";
import { optimize, type Sweep } from "./sweep/optimize";
import { Sweeper } from "./sweep/pass";
import { LARGEST_OVERLAP, nextSweep } from "./sweep/schedule";
import type { State } from "./tensors/tensor";

export interface DmrgState extends MatrixProductState {
  /** ⟨H⟩ of this very state. */
  readonly energy: number;
  /** ⟨H²⟩ − ⟨H⟩². If it is not exact, it is the two-site variance, which is a lower bound. */
  readonly variance: number;
  readonly isVarianceExact: boolean;
  /** The largest at any bond, in the last sweep. */
  readonly discardedWeight: number;
  /** Whether the energy had stopped changing at this bond dimension. */
  readonly converged: boolean;
  /** ⟨S²⟩, where there is spin. */
  readonly spinSquared?: number;
  readonly sweeps: readonly Sweep[];
  readonly extrapolation?: Extrapolation;
}

// In units of the scale. A penalty below the gap lets the state fall onto a lower one, and is then raised.
const FIRST_PENALTY = 10;
const FALLEN = 0.1;

export class Search {
  state: State;
  sweeps: Sweep[];
  private penalty: number;
  private sweeper?: Sweeper;
  private sweepsLeft: number;

  /** `number` counts all searches of a run. */
  constructor(
    private readonly problem: Problem,
    private readonly options: DmrgOptions,
    private readonly sectors: Problem["parts"][0]["sectors"],
    private readonly lower: readonly Search[],
    private readonly number: number,
    saved?: SavedState,
  ) {
    this.sweeps = [...(saved?.sweeps ?? [])];
    this.sweepsLeft = options.maxSweeps ?? 100;
    this.penalty = saved?.penalty ?? lower.at(-1)?.penalty ?? FIRST_PENALTY * problem.schedule.scale;
    this.state = saved ? restoreState(problem.chain, saved, this.dtype) : this.start();
  }

  private get dtype(): "real" | "complex" {
    return this.problem.hamiltonian.isComplex ? "complex" : "real";
  }

  private random(purpose: number): () => number {
    return seededRandom(
      (this.options.seed ?? 0) + 2 ** 32 * (2 ** 8 * this.number + 2 * this.sweeps.length + purpose),
    );
  }

  private start(): State {
    return randomState(
      this.problem.chain,
      this.problem.siteEnergies,
      this.sectors,
      this.dtype,
      this.random(0),
    );
  }

  private ready(): Sweeper {
    this.sweeper ??= new Sweeper(
      this.problem.chain,
      this.problem.hamiltonian,
      this.state,
      this.lower.map(({ state }) => state),
    );
    return this.sweeper;
  }

  private reporter(stage: string, progress: ProgressOptions = this.options): (step: number) => void {
    return (step) =>
      reportProgress(
        progress,
        this.number > 0 ? `State ${this.number}: ${stage}` : stage,
        step / this.problem.chain.length,
      );
  }

  private optimize(bondDimension: number, noise: number, stage: string): Sweep {
    const {
      constant,
      schedule: { scale },
    } = this.problem;
    const onStep = this.reporter(`${stage} at bond dimension ${bondDimension}`);
    return optimize(this.ready(), {
      bondDimension,
      noise,
      random: this.random(1),
      penalty: this.penalty,
      scale,
      constant,
      onStep,
    });
  }

  /** Makes the next sweep. False if none is left to make. */
  sweep(): boolean {
    const next = nextSweep(this.sweeps, this.problem.schedule);
    if (!next || this.sweepsLeft-- <= 0) return false;
    const sweep = this.optimize(next.bondDimension, next.noise, `Sweep ${this.sweeps.length + 1}`);
    this.sweeps.push(sweep);
    this.state = this.ready().state;
    if (sweep.overlap > LARGEST_OVERLAP && (sweep.noise === 0 || sweep.overlap > FALLEN)) this.penalty *= 4;
    // A lower state is stationary under any penalty, so the search begins anew.
    if (sweep.overlap > FALLEN && this.sweepsLeft > 0)
      [this.sweeps, this.sweeper, this.state] = [[], undefined, this.start()];
    return true;
  }

  save(): SavedState {
    return { ...saveState(this.problem.chain, this.state), penalty: this.penalty, sweeps: [...this.sweeps] };
  }

  /** Measures the state, and frees its environments. */
  finish(): DmrgState {
    const { chain, hamiltonian, constant, schedule } = this.problem;
    const { state, sweeps } = this;
    const last = sweeps[sweeps.length - 1];
    const { energy, twoSiteVariance, weights } = survey(this.ready(), this.reporter("Measuring"));
    const forwards = state.direction === 1 ? state : this.ready().state;
    const extrapolation = this.options.extrapolate
      ? extrapolated({ ...last, energy: energy + constant }, (smaller) =>
          this.optimize(smaller, 0, "Extrapolating"),
        )
      : undefined;
    this.sweeper = undefined;
    const squares = !schedule.isNearestNeighbour && isSquareAffordable(hamiltonian, state);
    const [twoSz, ...others] = new Set(this.sectors.map(chain.form.twoSzOf));
    const hasSpin = chain.space.subsystems.some(
      ({ kind }) => kind === "spins" || kind === "spinful-fermions",
    );
    return {
      ...matrixProductState(chain, forwards, weights),
      energy: energy + constant,
      // Far below the energy's square, rounding leaves the two-site part as the better value.
      variance: squares
        ? Math.max(twoSiteVariance, squaredNorm(chain, hamiltonian, state) - energy ** 2)
        : twoSiteVariance,
      isVarianceExact: squares || schedule.isNearestNeighbour,
      discardedWeight: last.discardedWeight,
      converged: !nextSweep(sweeps, schedule),
      spinSquared: hasSpin ? spinSquaredOf(chain, state, others.length === 0 ? twoSz : undefined) : undefined,
      sweeps,
      extrapolation,
    };
  }
}
