import { withinKey } from "@manybody/core";
import { SPECTRAL_METHODS, type SpectralMethod, spectralFunction } from "@manybody/dynamics";
import type { Terms } from "@manybody/operators";
import { wholeSpaceOf } from "../../problem";
import type { OperatorText } from "../../schema/operator-text";
import { fixed } from "../../table";
import { defineTask, type TaskContext, type TaskType } from "../task-type";
import { frequencyKeys, frequencySettings, planSpectrum } from "./frequencies";
import { eigenstateOf, energyUnitOf } from "./initial";
import { curveTable, frequencyAxis, heading, requireFit } from "./shared";

export interface SpectralFunctionResult {
  readonly converged: boolean;
  readonly method: SpectralMethod;
  readonly errorEstimate: number;
  readonly groundEnergy: number;
  readonly frequencies: number[];
  /** −Im G / π, for each unit of energy. */
  readonly values: number[];
  readonly realParts: number[];
  /** ⟨A† A⟩, the integral over all frequencies. */
  readonly weight: number;
}

const termsOf = (text: OperatorText, { model }: TaskContext): Terms =>
  withinKey(["operator"], () => text.termsOn(wholeSpaceOf(model)));

export const spectralFunctionTask: TaskType = defineTask({
  type: "spectral-function",
  description: "The spectrum of an operator that acts on the ground state.",
  keys: (fields) => ({
    operator: fields.operatorText,
    ...frequencyKeys(fields),
    method: fields
      .choice(SPECTRAL_METHODS)
      .optional()
      .describe("Default lanczos. Only jackson gives another curve: one of Gaussians."),
  }),
  plan: (options, context) =>
    planSpectrum(termsOf(options.operator, context), options.method ?? "lanczos", context),
  run(options, context): SpectralFunctionResult {
    const { method = "lanczos", frequencies } = options;
    const terms = termsOf(options.operator, context);
    requireFit(planSpectrum(terms, method, context));
    const unit = energyUnitOf(context);
    const ground = eigenstateOf(0, context);
    const { values, realParts, weight, converged, errorEstimate } = spectralFunction(
      ground.hamiltonian,
      ground.state,
      terms,
      { ...frequencySettings(options, context), method },
    );
    if (weight < 1e-20)
      context.warn("The operator turns the ground state into zero, so its spectrum is empty.");
    const inUnits = (list: number[]): number[] => list.map((value) => value * unit);
    return {
      converged: converged && ground.converged,
      method,
      errorEstimate,
      groundEnergy: ground.energy / unit,
      frequencies,
      values: inUnits(values),
      realParts: inUnits(realParts),
      weight,
    };
  },
  describe: ({ converged, method, weight, frequencies, values }, units) =>
    `${heading(converged, method, `weight ${fixed(weight, 8)}`)}\n${curveTable(frequencyAxis(frequencies, units), [{ name: "A(ω)", values }])}`,
  charts: ({ frequencies, values }, units) => [
    {
      name: "spectrum",
      x: frequencyAxis(frequencies, units),
      label: `A(ω) (1/${units.energy})`,
      series: [{ name: "A(ω)", values }],
    },
  ],
});
