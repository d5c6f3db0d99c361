// What a task can measure in its states.

import {
  type ComplexTensor,
  InputError,
  isComplex,
  LimitError,
  matrixRows,
  type ProgressOptions,
  reportProgress,
  type Tensor,
  type Vector,
  withinKey,
} from "@manybody/core";
import { expectation } from "@manybody/linalg";
import {
  entanglementEntropy,
  isHermitian,
  operator,
  reducedDensityMatrix,
  type Space,
  type Terms,
} from "@manybody/operators";
import type { Fields, KeysOf } from "../schema/fields";
import type { OperatorText } from "../schema/operator-text";
import { type JsonScalar, scalarText, table } from "../table";

export interface MeasurementOptions {
  readonly observables?: Record<string, OperatorText>;
  readonly densities?: Record<string, OperatorText>;
  readonly correlations?: Record<string, OperatorText>;
  readonly entanglement?: number[];
  readonly densityMatrix?: number[];
}

/** Each has one entry a state. Values are real unless the operator or the state's symmetry allows them not to be. */
export interface Measurements {
  readonly observables?: Record<string, JsonScalar[]>;
  readonly densities?: Record<string, JsonScalar[][]>;
  readonly correlations?: Record<string, JsonScalar[][][]>;
  readonly entropies?: number[];
  readonly densityMatrices?: JsonScalar[][][];
}

/** The label of an axis that several observables share. */
export const MEASURED = "expectation value";

const LARGEST_DENSITY_MATRIX = 1024;
const MOST_COLUMNS_SHOWN = 12;

export function measurementKeys({ z, integer, operatorText }: Fields): KeysOf<MeasurementOptions> {
  const named = z.record(
    z.string().regex(/^(?!\.?$)[^/]*$/, 'A name cannot be empty or contain "/".'),
    operatorText,
  );
  return {
    observables: named.optional().describe("Operator text by name, for expectation values."),
    densities: named.optional().describe('Operator text in the site p by name, such as "n(p)".'),
    correlations: named
      .optional()
      .describe('Operator text in the sites p and q by name, such as "Sz(p)*Sz(q)".'),
    entanglement: z
      .array(integer)
      .optional()
      .describe("Sites, for their entanglement entropy with the rest."),
    densityMatrix: z.array(integer).optional().describe("Sites, for their reduced density matrix."),
  };
}

export function mapValues<From, To>(
  record: Record<string, From> | undefined,
  map: (value: From, name: string) => To,
): Record<string, To> | undefined {
  return (
    record && Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value, name)]))
  );
}

function checkSites(space: Space, sites: readonly number[] = []): void {
  if (new Set(sites).size === sites.length && sites.every((site) => site >= 0 && site < space.sites)) return;
  throw new InputError(`List different sites from 0 to ${space.sites - 1}.`);
}

function checkDensityMatrix(space: Space, sites: readonly number[] = []): void {
  checkSites(space, sites);
  const levels = space.subsystems.flatMap(({ kind, levels: own }) =>
    own.map((count) => (kind === "spinful-fermions" ? 4 : count)),
  );
  const size = sites.reduce((product, site) => product * levels[site], 1);
  if (size > LARGEST_DENSITY_MATRIX)
    throw new LimitError(
      `The matrix would have ${size} rows, and a result can have ${LARGEST_DENSITY_MATRIX}. List fewer sites.`,
    );
}

function jsonMatrix(matrix: Tensor | ComplexTensor): JsonScalar[][] {
  if (!isComplex(matrix)) return matrixRows(matrix);
  return matrixRows(matrix.re).map((row, p) => row.map((re, q) => [re, matrix.im.get(p, q)]));
}

/** Reads and checks everything first, so that a slip in an observable does not cost a finished solve. */
export function prepareMeasurements(
  options: MeasurementOptions,
  space: Space,
): (states: readonly Vector[], progress: ProgressOptions) => Measurements {
  const { entanglement, densityMatrix } = options;
  const sites = [...Array(Math.min(...space.subsystems.map(({ kind }) => sitesOfKind(space, kind)))).keys()];
  const observables = mapValues(options.observables, (text, name) =>
    withinKey(["observables", name], () => text.termsOn(space)),
  );
  const densities = mapValues(options.densities, (text, name) =>
    withinKey(["densities", name], () => sites.map((p) => text.termsOn(space, { p }))),
  );
  const correlations = mapValues(options.correlations, (text, name) =>
    withinKey(["correlations", name], () =>
      sites.map((p) => sites.map((q) => text.termsOn(space, { p, q }))),
    ),
  );
  withinKey(["entanglement"], () => checkSites(space, entanglement));
  withinKey(["densityMatrix"], () => checkDensityMatrix(space, densityMatrix));

  return (states, progress) => {
    const isReal = (all: Terms[]): boolean =>
      all.every((terms) => isHermitian(terms, space)) ||
      (!isComplex(states[0]) && all.every(({ monomials }) => monomials.every(({ im }) => im === 0)));
    const values = (terms: Terms, real: boolean): JsonScalar[] => {
      const compiled = operator(terms, { domain: space, project: true });
      return states.map((state) => expectation(compiled, state)).map(({ re, im }) => (real ? re : [re, im]));
    };
    return {
      observables: mapValues(observables, (terms) => values(terms, isReal([terms]))),
      densities: mapValues(densities, (all) => {
        const real = isReal(all);
        const bySite = all.map((terms) => values(terms, real));
        return states.map((_, state) => bySite.map((own) => own[state]));
      }),
      correlations: mapValues(correlations, (pairs, name) => {
        const real = isReal(pairs.flat());
        const byPair = pairs.map((row, p) => {
          reportProgress(progress, `Correlation ${name}`, p / pairs.length);
          return row.map((terms) => values(terms, real));
        });
        return states.map((_, state) => byPair.map((row) => row.map((own) => own[state])));
      }),
      entropies: entanglement && states.map((state) => entanglementEntropy(state, space, entanglement)),
      densityMatrices:
        densityMatrix && states.map((state) => jsonMatrix(reducedDensityMatrix(state, space, densityMatrix))),
    };
  };
}

function sitesOfKind({ subsystems }: Space, wanted: string): number {
  return subsystems.reduce((count, { kind, levels }) => count + (kind === wanted ? levels.length : 0), 0);
}

/** Columns beside the energies. */
export function measurementColumns({ observables = {}, entropies }: Measurements): [string, string[]][] {
  return [...Object.entries(observables), ...(entropies ? [["entropy", entropies] as const] : [])].map(
    ([name, values]) => [name, values.map((value) => scalarText(value, 8))],
  );
}

/** Matrices below the table. */
export function measurementMatrices({
  densities = {},
  correlations = {},
  densityMatrices,
}: Measurements): string[] {
  const profiles = Object.entries(densities).map(([name, states]) => {
    const rows = states[0].map((_, site) => [String(site), ...states.map((own) => scalarText(own[site], 5))]);
    return `${name}:\n${table(["site", ...states.map((_, state) => `state ${state}`)], rows)}`;
  });
  const matrices = [
    ...Object.entries(correlations),
    ...(densityMatrices ? [["density matrix", densityMatrices] as const] : []),
  ].flatMap(([name, states]) =>
    states.map((rows, state) => {
      if (rows.length > MOST_COLUMNS_SHOWN) return `${name}, state ${state}: use --json to see the matrix`;
      const cells = rows.map((row, p) => [String(p), ...row.map((value) => scalarText(value, 5))]);
      return `${name}, state ${state}:\n${table(["", ...rows.map((_, q) => String(q))], cells)}`;
    }),
  );
  return [...profiles, ...matrices];
}
