// The keys of an open system.

import { InputError, type Scalar, withinKey } from "@manybody/core";
import type { Noise } from "@manybody/dynamics";
import { operator, type Space, type Terms } from "@manybody/operators";
import type * as z from "zod";
import { wholeSpaceOf } from "../../problem";
import type { Fields } from "../../schema/fields";
import type { OperatorText } from "../../schema/operator-text";
import type { TaskContext } from "../task-type";
import { energyUnitOf } from "./initial";

export interface JumpOptions {
  readonly operator?: OperatorText;
  readonly rate?: number;
  readonly operators?: OperatorText[];
  readonly rates?: (number | [number, number])[][];
}

export function jumpsKey({
  z,
  number,
  operatorText,
  object,
}: Fields): z.ZodOptional<z.ZodType<JumpOptions[]>> {
  const jump = object({
    operator: operatorText.optional(),
    rate: number.optional().describe("Default 1."),
    operators: z.array(operatorText).optional().describe("In place of operator, with rates."),
    rates: z
      .array(z.array(z.union([number, z.tuple([number, number])])))
      .optional()
      .describe("A Hermitian matrix. A complex entry is [re, im]."),
  });
  return z.array(jump).optional().describe("The jump operators of a Lindblad equation, with their rates.");
}

export interface JobNoise {
  readonly terms: Terms[];
  on(space: Space): Noise[];
}

/** The job's jumps and the model's own noise: all their terms, and a way to compile them. */
export function noiseOf(jumps: readonly JumpOptions[] = [], context: TaskContext): JobNoise {
  const { model } = context;
  const unit = energyUnitOf(context);
  const groups = jumps.map(({ operator: single, rate, operators, rates }, at) =>
    withinKey(["jumps", at], () => {
      if (single ? operators || rates : !operators || !rates || rate !== undefined)
        throw new InputError("Give operator and rate, or operators and rates.");
      const terms = (operators ?? [single as OperatorText]).map((text, index) =>
        withinKey(single ? ["operator"] : ["operators", index], () => text.termsOn(wholeSpaceOf(model))),
      );
      const scaled = (value: number | number[]): Scalar =>
        typeof value === "number" ? unit * value : { re: unit * value[0], im: unit * value[1] };
      return { terms, rate: unit * (rate ?? 1), rates: rates?.map((row) => row.map(scaled)) };
    }),
  );
  const own = ("noise" in model && model.noise) || [];
  return {
    terms: [...groups.flatMap(({ terms }) => terms), ...own.flatMap(({ left, right }) => [left, right])],
    on(domain) {
      const build = (terms: Terms): ReturnType<typeof operator> => operator(terms, { domain, project: true });
      return [
        ...groups.map(({ terms, rate, rates }) =>
          rates ? { operators: terms.map(build), rates } : { operator: build(terms[0]), rate },
        ),
        ...own.map(({ left, right, rate }) => ({ left: build(left), right: build(right), rate })),
      ];
    },
  };
}
