import { withinKey } from "@manybody/core";
import { SPECTRAL_METHODS, type SpectralMethod, structureFactor } from "@manybody/dynamics";
import { type Lattice, lattice } from "@manybody/lattice";
import type { Terms } from "@manybody/operators";
import { wholeSpaceOf } from "../../problem";
import type { Fields, KeysOf } from "../../schema/fields";
import type { OperatorText } from "../../schema/operator-text";
import { defineTask, type TaskContext, type TaskPlan, type TaskType } from "../task-type";
import {
  describePeaks,
  type FrequencyGrid,
  frequencyKeys,
  frequencySettings,
  type Momenta,
  type MomentumOptions,
  type MomentumSpectrum,
  momentaOf,
  momentumCharts,
  momentumKeys,
  planSpectrum,
} from "./frequencies";
import { eigenstateOf, energyUnitOf } from "./initial";
import { heading, requireFit } from "./shared";

export interface StructureFactorResult extends MomentumSpectrum {
  readonly converged: boolean;
  readonly errorEstimate: number;
  /** The static structure factor, for each momentum. */
  readonly weights: number[];
}

interface Options extends MomentumOptions, FrequencyGrid {
  readonly operator: OperatorText;
  readonly method?: SpectralMethod;
}

interface Prepared {
  readonly sites: Lattice;
  readonly local: Terms[];
  readonly momenta: Momenta;
  readonly plan: TaskPlan;
}

const keys = (fields: Fields): KeysOf<Options> => ({
  operator: fields.operatorText.describe('Operator text in the site p, such as "Sz(p)".'),
  ...momentumKeys(fields),
  ...frequencyKeys(fields),
  method: fields.choice(SPECTRAL_METHODS).optional(),
});

function prepare(options: Options, context: TaskContext): Prepared {
  const whole = wholeSpaceOf(context.model);
  const sites = context.model.lattice ?? lattice({ shape: "chain", size: [whole.sites] });
  const local = sites.positions.map((_, p) =>
    withinKey(["operator"], () => options.operator.termsOn(whole, { p })),
  );
  return {
    sites,
    local,
    momenta: momentaOf(options, sites),
    plan: planSpectrum(local[0], options.method ?? "lanczos", context),
  };
}

export const structureFactorTask: TaskType = defineTask({
  type: "structure-factor",
  description: "The dynamical structure factor of the ground state.",
  keys,
  plan: (options, context) => prepare(options, context).plan,
  run(options, context): StructureFactorResult {
    const { sites, local, momenta, plan } = prepare(options, context);
    requireFit(plan);
    const unit = energyUnitOf(context);
    const ground = eigenstateOf(0, context);
    const settings = {
      ...frequencySettings(options, context),
      method: options.method,
      lattice: sites,
      momenta: momenta.momenta,
      operatorAt: (site: number) => local[site],
    };
    const { values, weights, converged, errorEstimate } = structureFactor(
      ground.hamiltonian,
      ground.state,
      settings,
    );
    return {
      converged: converged && ground.converged,
      errorEstimate,
      ...momenta,
      frequencies: options.frequencies,
      values: values.map((row) => row.map((value) => value * unit)),
      weights,
    };
  },
  describe: (result, units) => `${heading(result.converged)}\n${describePeaks(result, units)}`,
  charts: (result, units) => momentumCharts(result, "structure-factor", "S(q, ω)", units),
});
