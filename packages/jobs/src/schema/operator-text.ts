import { withinKey } from "@manybody/core";
import { isHermitian, type Space, sum, type Terms } from "@manybody/operators";
import { namedIn, type ParameterValues, textParser } from "./expressions";

/** Operator text from a job. What its names mean depends on the model's particles, so it is read when they are known. */
export interface OperatorText {
  /** `extra` are further names, such as the sites of a correlation. */
  termsOn(space: Space, extra?: ParameterValues): Terms;
}

export function operatorText(
  given: string | number | (string | number)[],
  all: ParameterValues,
): OperatorText {
  const { parseTerms } = textParser();
  const texts = [given].flat().map(String);
  const parameters = namedIn(texts, all);
  return {
    termsOn: (space, extra) =>
      sum(
        texts.map((text, index) =>
          withinKey(Array.isArray(given) ? [index] : [], () => {
            const terms = parseTerms(text, {
              particles: space.subsystems.map(({ kind }) => kind),
              parameters: { ...parameters, ...extra },
            });
            // Placing the terms on the space refuses a site that it lacks, while the entry can still be named.
            isHermitian(terms, space);
            return terms;
          }),
        ),
      ),
  };
}
