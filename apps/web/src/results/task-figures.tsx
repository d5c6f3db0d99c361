// The pictures of one task. They follow from the keys of its result, so a new task with such keys has them too.

import type { Structure, TaskResult } from "@manybody/jobs";
import type { Curves } from "@manybody/plots";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Levels } from "../drawing/levels";
import { StructureView } from "../drawing/structure-view";
import { Select } from "../forms/fields";
import { Figure } from "./figure";

type Scalar = number | readonly [re: number, im: number];

interface Drawable {
  readonly type: string;
  readonly converged: boolean;
  readonly reliable?: boolean;
  readonly energy?: number | { readonly mean: number; readonly stdErr: number };
  readonly pt2Energy?: number;
  readonly energies?: readonly number[];
  readonly temperatures?: unknown;
  readonly times?: unknown;
  readonly totalSpins?: readonly number[];
  readonly observables?: Readonly<Record<string, readonly Scalar[]>>;
  readonly densities?: Readonly<Record<string, readonly (readonly Scalar[])[]>>;
  readonly correlations?: Readonly<Record<string, readonly (readonly (readonly Scalar[])[])[]>>;
  readonly unrestricted?: boolean;
  readonly orbitalEnergies?: readonly number[];
  readonly occupations?: readonly number[];
  readonly orbitals?: readonly (readonly number[])[];
  readonly couplings?: readonly Readonly<Record<"from" | "to" | "Jz" | "Jperp" | "Jcross", number>>[];
  readonly charges?: readonly number[];
  readonly bondOrders?: readonly { readonly from: number; readonly to: number; readonly order: number }[];
}

const MOST_ROWS = 200;

const fixed = (value: number, digits: number): string =>
  value
    .toFixed(digits)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
const scalarText = (value: Scalar): string =>
  typeof value === "number"
    ? fixed(value, 6)
    : `${fixed(value[0], 6)} ${value[1] < 0 ? "−" : "+"} ${fixed(Math.abs(value[1]), 6)}i`;
const spinText = (spin: number): string => (Number.isInteger(spin) ? String(spin) : `${2 * spin}/2`);
const numbered = (noun: string, count: number): [number, string][] =>
  Array.from({ length: count }, (_, at) => [at, `${noun} ${at}`]);

function listed(name: string, axis: string, label: string, values: readonly number[]): Curves {
  return {
    name,
    label,
    x: { label: axis, values: [...values.keys()] },
    series: [{ name: label.replace(/ \(.*/, ""), values }],
  };
}

function LevelTable({
  energies = [],
  totalSpins,
  observables = {},
  unit,
  state,
  onSelect,
}: Drawable & { unit: string; state: number; onSelect(state: number): void }): JSX.Element {
  return (
    <section class="card table" aria-label="Energies">
      <div class="card-head">
        <h3>Energies ({unit})</h3>
      </div>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th>State</th>
              <th>Energy</th>
              <th>Excitation</th>
              {totalSpins && <th>S</th>}
              {Object.keys(observables).map((name) => (
                <th key={name}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {energies.slice(0, MOST_ROWS).map((energy, at) => (
              <tr key={at} class={at === state ? "picked" : ""}>
                <td>
                  <button
                    type="button"
                    class="plain"
                    aria-label={`Show state ${at}`}
                    aria-pressed={at === state}
                    onClick={() => onSelect(at)}
                  >
                    {at}
                  </button>
                </td>
                <td>{fixed(energy, 10)}</td>
                <td>{fixed(energy - energies[0], 6)}</td>
                {totalSpins && <td>{spinText(totalSpins[at])}</td>}
                {Object.entries(observables).map(([name, values]) => (
                  <td key={name}>{scalarText(values[at])}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {energies.length > MOST_ROWS && (
        <p class="hint">
          The lowest {MOST_ROWS} of {energies.length}. The downloads have all.
        </p>
      )}
    </section>
  );
}

function CouplingTable({ couplings = [], unit }: Drawable & { unit: string }): JSX.Element {
  const names = ["Jz", "Jperp", "Jcross"] as const;
  return (
    <section class="card table" aria-label="Exchange couplings">
      <div class="card-head">
        <h3>Exchange couplings ({unit})</h3>
      </div>
      <div class="scroll">
        <table>
          <thead>
            <tr>
              <th>Spins</th>
              {names.map((name) => (
                <th key={name}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {couplings.slice(0, MOST_ROWS).map((own) => (
              <tr key={`${own.from} ${own.to}`}>
                <td>
                  {own.from}–{own.to}
                </td>
                {names.map((name) => (
                  <td key={name}>{fixed(own[name], 8)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

/** A value on each site, or a matrix of which one row is drawn. */
function SiteFigure({
  name,
  structure,
  rows,
  isMatrix,
  note,
}: {
  name: string;
  structure: Structure;
  rows: readonly (readonly Scalar[])[];
  isMatrix?: boolean;
  note: string;
}): JSX.Element {
  const [chosen, setSite] = useState(0);
  const [part, setPart] = useState(0);
  const site = chosen < rows.length ? chosen : 0;
  const values = rows[site].map((value) => (typeof value === "number" ? value : value[part]));
  const title = `${isMatrix ? "Correlation" : "On each site"}: ${name}`;
  const controls = (
    <>
      {isMatrix && (
        <Select
          name={`Reference site of ${name}`}
          value={site}
          choices={numbered("from site", rows.length)}
          onChange={(own) => setSite(own as number)}
        />
      )}
      {typeof rows[0][0] !== "number" && (
        <Select
          name={`Part of ${name}`}
          value={part}
          choices={[
            [0, "real part"],
            [1, "imaginary part"],
          ]}
          onChange={(own) => setPart(own as number)}
        />
      )}
      <span class="quiet">{note}</span>
    </>
  );
  return (
    <Figure title={title} data={listed(name, "site", name, values)} controls={controls}>
      <StructureView
        structure={structure}
        siteValues={values}
        picks={["site"]}
        {...(isMatrix && {
          isPicked: ({ kind, index }) => kind === "site" && index === site,
          onPick: ({ index }) => setSite(index),
        })}
      />
    </Figure>
  );
}

function Orbitals({
  result,
  structure,
  unit,
}: {
  result: Drawable;
  structure?: Structure;
  unit: string;
}): JSX.Element {
  const { orbitalEnergies: energies = [], orbitals, occupations, unrestricted, charges, bondOrders } = result;
  const [chosen, setOrbital] = useState<number>();
  const highest =
    occupations?.findLastIndex((electrons) => electrons > 0) ??
    Math.ceil((structure?.electrons ?? 0) / 2) - 1;
  const orbital = Math.min(chosen ?? Math.max(0, highest), energies.length - 1);
  const half = unrestricted ? energies.length / 2 : energies.length;
  const spins = unrestricted ? energies.map((_, at) => (at < half ? "↑" : "↓")) : undefined;
  const choices = energies.map(
    (energy, at) => [at, `orbital ${at % half}${spins?.[at] ?? ""}: ${fixed(energy, 4)} ${unit}`] as const,
  );
  const orderOf = (pair: Structure["bonds"][number]): number | undefined =>
    bondOrders?.find(
      ({ from, to }) => (from === pair.from && to === pair.to) || (from === pair.to && to === pair.from),
    )?.order;
  return (
    <>
      <Figure
        title="Orbital energies"
        data={listed("orbital energies", "orbital", `energy (${unit})`, energies)}
      >
        <Levels
          energies={energies}
          unit={unit}
          columns={spins}
          occupations={occupations}
          selected={orbitals && orbital}
          onSelect={orbitals && setOrbital}
        />
      </Figure>
      {structure && orbitals && (
        <Figure
          title="Orbital"
          data={listed(`orbital ${orbital}`, "site", "coefficient", orbitals[orbital])}
          controls={
            <Select
              name="Orbital shown"
              value={orbital}
              choices={choices}
              onChange={(own) => setOrbital(own as number)}
            />
          }
        >
          <StructureView structure={structure} siteValues={orbitals[orbital]} />
        </Figure>
      )}
      {structure && charges && (
        <Figure title="Charges" data={listed("charges", "site", "charge", charges)}>
          <StructureView structure={structure} siteValues={charges} />
        </Figure>
      )}
      {structure && bondOrders && (
        <Figure
          title="Bond orders"
          data={{
            ...listed("bond orders", "bond", "order", []),
            x: { label: "bond", values: [...bondOrders.keys()] },
            series: (["from", "to", "order"] as const).map((name) => ({
              name,
              values: bondOrders.map((own) => own[name]),
            })),
          }}
        >
          <StructureView structure={structure} bondValues={structure.bonds.map(orderOf)} />
        </Figure>
      )}
    </>
  );
}

export function hasFigures(task: TaskResult): boolean {
  const { energies, energy, orbitalEnergies, temperatures, times } = task as Drawable;
  return !temperatures && !times && (energies ?? energy ?? orbitalEnergies) !== undefined;
}

export function TaskFigures({
  task,
  heading,
  structure: given,
  unit,
}: {
  task: TaskResult;
  heading: string;
  structure?: Structure;
  unit: string;
}): JSX.Element {
  const result = task as Drawable;
  const {
    energies = [],
    energy = result.pt2Energy ?? energies[0],
    totalSpins,
    densities = {},
    correlations = {},
  } = result;
  const [chosen, setState] = useState(0);
  const state = chosen < energies.length ? chosen : 0;
  const structure = given?.sites.length ? given : undefined;
  const isDegenerate = energies.some((other, at) => at !== state && Math.abs(other - energies[state]) < 1e-7);
  const note = `state ${state}${isDegenerate ? ", one member of a degenerate level" : ""}`;
  return (
    <section aria-label={heading}>
      <div class="task-head">
        <h2>{heading}</h2>
        {energy !== undefined && (
          <span class="headline">
            {typeof energy === "number"
              ? fixed(energy, 10)
              : `${fixed(energy.mean, 6)} ± ${energy.stdErr.toPrecision(2)}`}{" "}
            {unit}
            {result.pt2Energy !== undefined && " with PT2"}
          </span>
        )}
        {result.reliable === false && <span class="tag bad">error bar unreliable</span>}
        {!result.converged && <span class="tag bad">not converged</span>}
      </div>
      <div class="figures">
        {result.orbitalEnergies && <Orbitals result={result} structure={structure} unit={unit} />}
        {energies.length > 1 && (
          <Figure title="Levels" data={listed("levels", "state", `energy (${unit})`, energies)}>
            <Levels
              energies={energies}
              unit={unit}
              columns={totalSpins?.map((spin) => `S = ${spinText(spin)}`)}
              selected={state}
              onSelect={setState}
            />
          </Figure>
        )}
        {(energies.length > 1 || result.observables) && energies.length > 0 && (
          <LevelTable {...result} unit={unit} state={state} onSelect={setState} />
        )}
        {Boolean(result.couplings?.length) && <CouplingTable {...result} unit={unit} />}
        {structure &&
          Object.entries(densities).map(([name, states]) => (
            <SiteFigure key={name} name={name} structure={structure} rows={[states[state]]} note={note} />
          ))}
        {structure &&
          Object.entries(correlations).map(([name, states]) => (
            <SiteFigure
              key={name}
              name={name}
              structure={structure}
              rows={states[state]}
              isMatrix
              note={note}
            />
          ))}
      </div>
    </section>
  );
}
