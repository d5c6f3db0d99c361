import { InputError, requireMemory } from "@manybody/core";
import { blockKronecker, type Dtype, type Operator } from "@manybody/linalg";
import { CanonicalForm } from "./compile/canonical";
import { checkHermitian, requireClosed } from "./compile/checks";
import { kroneckerForm, withLongColumns } from "./compile/kronecker-form";
import { tableBytes } from "./compile/table-size";
import { asFockSpace, type Space } from "./space/space";
import { monomialsOf, sum, type Terms, type TermsLike } from "./terms/terms";

export interface OperatorOptions {
  readonly domain: Space;
  /** By default the domain. */
  readonly codomain?: Space;
  /** Drop what leaves the codomain, in place of refusing it. */
  readonly project?: boolean;
  /** Refuse terms that are not Hermitian, naming one that lacks its conjugate. */
  readonly hermitian?: boolean;
}

/** Terms that have been compiled for a space. */
export interface ManyBodyOperator extends Operator {
  readonly terms: Terms;
  readonly domain: Space;
  readonly codomain: Space;
}

/** An operator that has been checked and measured, but not built. */
export interface OperatorPlan {
  readonly dtype: Dtype;
  /** An estimate of the memory that it needs, without any vector. */
  readonly bytes: number;
  build(): ManyBodyOperator;
}

/** The first half of `operator`, which allocates nothing large. */
export function planOperator(terms: TermsLike, options: OperatorOptions): OperatorPlan {
  const domain = asFockSpace(options.domain);
  const codomain = asFockSpace(options.codomain ?? domain);
  if (codomain !== domain && !domain.hasModesOf(codomain)) {
    throw new InputError(
      "The domain and the codomain must have the same sites, and may differ only in their sectors.",
    );
  }
  const form = new CanonicalForm(monomialsOf(terms), domain);
  if (options.hermitian) checkHermitian(form);
  if (!options.project) requireClosed(form, codomain);
  const bytes = tableBytes(form.products, codomain.layout);
  return {
    dtype: form.products.some(({ im }) => im !== 0) ? "complex" : "real",
    bytes,
    build(): ManyBodyOperator {
      requireMemory(bytes, "The operator", "Choose a smaller space.");
      const compiled = blockKronecker(
        withLongColumns(kroneckerForm(form.products, domain.layout, codomain.layout)),
      );
      return Object.assign(compiled, { terms: sum(terms), domain, codomain });
    },
  };
}

/** Compiles terms to an operator that is applied from its Kronecker factors, without a stored matrix. */
export function operator(terms: TermsLike, options: OperatorOptions): ManyBodyOperator {
  return planOperator(terms, options).build();
}
