import type { ExchangeCoupling } from "@manybody/spin-mapper";
import type { JobUnits } from "../../schema/envelope";
import { counted, fixed, table } from "../../table";

export interface SpinMapResult {
  readonly converged: boolean;
  /** In the model's orbitals; or after a search in the optimised ones, whose `parities` are then given. */
  readonly spinOrbitals: readonly number[];
  readonly parities?: number[];
  readonly bathOrbitals: number;
  /** The effective model as operator text, the largest first. Spins and the bath's orbitals each count from 0. */
  readonly terms: string[];
  readonly termCount: number;
  readonly couplings: ExchangeCoupling[];
  readonly residual: number;
  readonly expansionParameter: number;
  /** Of the effective model and of the original, each if it is small enough. */
  readonly energies?: number[];
  readonly totalSpins?: number[];
  readonly exactEnergies?: number[];
}

export function describeSpinMap(
  {
    spinOrbitals,
    bathOrbitals,
    termCount,
    couplings,
    residual,
    energies = [],
    exactEnergies,
    totalSpins,
  }: SpinMapResult,
  units: JobUnits,
): string {
  const columns = (["Jz", "Jperp", "Jcross"] as const).filter(
    (name) => name !== "Jcross" || couplings.some(({ Jcross }) => Math.abs(Jcross) > 1e-12),
  );
  const exchange = couplings.map((own) => [
    `${own.from}–${own.to}`,
    ...columns.map((name) => fixed(own[name], 8)),
  ]);
  const compared = (state: number): string[] =>
    exactEnergies
      ? [exactEnergies[state], exactEnergies[state] - exactEnergies[0]].map((value) => fixed(value, 8))
      : [];
  const levels = energies.map((energy, state) => [
    String(state),
    String(totalSpins?.[state] ?? ""),
    fixed(energy, 8),
    fixed(energy - energies[0], 8),
    ...compared(state),
  ]);
  return [
    `${counted(spinOrbitals.length, "spin")} and ${counted(bathOrbitals, "bath orbital")}, ${counted(termCount, "term")}, residual ${residual.toExponential(1)}`,
    ...(exchange.length > 0
      ? [table(["spins", ...columns.map((name) => `${name} (${units.energy})`)], exchange)]
      : []),
    ...(levels.length > 0
      ? [
          table(
            [
              "state",
              "S",
              `effective (${units.energy})`,
              "excitation",
              ...(exactEnergies ? ["original", "excitation"] : []),
            ],
            levels,
          ),
        ]
      : []),
  ].join("\n\n");
}
