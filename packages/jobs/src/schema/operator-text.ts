import { withinKey } from "@manybody/core";
import { isHermitian, type Space, sum, type Terms } from "@manybody/operators";
import { type ParameterValues, textParser, wordsOf } from "./expressions";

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
  // Reading a value now marks the parameter as used, and keeps this run's value of a swept one.
  const parameters = Object.fromEntries(
    texts.flatMap(wordsOf).flatMap((word) => (Object.hasOwn(all, word) ? [[word, all[word]]] : [])),
  );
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
