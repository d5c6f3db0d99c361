// What a task can measure in its states.

import {
  type Complex,
  type ComplexTensor,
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
  checkSites,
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

/** How a method's states are measured. Each function gives one entry a state. */
export interface Meter {
  readonly isComplex: boolean;
  values(all: readonly Terms[]): Complex[][];
  entropies(sites: readonly number[]): number[];
  densityMatrices(sites: readonly number[]): (Tensor | ComplexTensor)[];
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

function mapValues<From, To>(
  record: Record<string, From> | undefined,
  map: (value: From, name: string) => To,
): Record<string, To> | undefined {
  return (
    record && Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value, name)]))
  );
}

function checkDensityMatrix(space: Space, mostRows: number, sites: readonly number[] = []): void {
  checkSites(space, sites);
  const levels = space.subsystems.flatMap(({ kind, levels: own }) =>
    own.map((count) => (kind === "spinful-fermions" ? 4 : count)),
  );
  const size = sites.reduce((product, site) => product * levels[site], 1);
  if (size > mostRows)
    throw new LimitError(
      `The matrix would have ${size} rows, and a result can have ${mostRows}. List fewer sites.`,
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
  mostRows: number = LARGEST_DENSITY_MATRIX,
): (meter: Meter) => Measurements {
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
  withinKey(["entanglement"], () => checkSites(space, entanglement ?? []));
  withinKey(["densityMatrix"], () => checkDensityMatrix(space, mostRows, densityMatrix));

  return (meter) => {
    function valuesOf(all: Terms[]): JsonScalar[][] {
      const isReal =
        (!meter.isComplex && all.every(({ monomials }) => monomials.every(({ im }) => im === 0))) ||
        all.every((terms) => isHermitian(terms, space));
      return meter.values(all).map((own) => own.map(({ re, im }) => (isReal ? re : [re, im])));
    }
    return {
      observables: mapValues(observables, (terms) => valuesOf([terms]).map(([value]) => value)),
      densities: mapValues(densities, valuesOf),
      correlations: mapValues(correlations, (pairs) =>
        valuesOf(pairs.flat()).map((own) =>
          sites.map((p) => own.slice(p * sites.length, (p + 1) * sites.length)),
        ),
      ),
      entropies: entanglement && meter.entropies(entanglement),
      densityMatrices: densityMatrix && meter.densityMatrices(densityMatrix).map(jsonMatrix),
    };
  };
}

export function vectorMeter(states: readonly Vector[], space: Space, progress: ProgressOptions): Meter {
  return {
    isComplex: isComplex(states[0]),
    values(all): Complex[][] {
      const byOperator = all.map((terms, at) => {
        reportProgress(progress, "Measuring", at / all.length);
        const compiled = operator(terms, { domain: space, project: true });
        return states.map((state) => expectation(compiled, state));
      });
      return states.map((_, state) => byOperator.map((own) => own[state]));
    },
    entropies: (sites) => states.map((state) => entanglementEntropy(state, space, sites)),
    densityMatrices: (sites) => states.map((state) => reducedDensityMatrix(state, space, sites)),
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
