import { ELEMENT_TABLE } from "./element-table";

/** Figures keep the units in which they are tabulated. */
export interface Element {
  readonly symbol: string;
  readonly atomicNumber: number;
  /** The first ionisation energy. */
  readonly ionizationEnergyEv: number;
  /** Negative values are estimates for unbound anions. Unknown from thorium on. */
  readonly electronAffinityEv: number | undefined;
  /** Unknown from berkelium on. */
  readonly covalentRadiusAngstrom: number | undefined;
}

/** Hydrogen to nobelium, by atomic number. */
export const elements: readonly Element[] = ELEMENT_TABLE.map(
  ([symbol, ionizationEnergyEv, electronAffinityEv, covalentRadiusAngstrom], index) => ({
    symbol,
    atomicNumber: index + 1,
    ionizationEnergyEv,
    electronAffinityEv,
    covalentRadiusAngstrom,
  }),
);

const BY_SYMBOL = new Map(elements.map((element) => [element.symbol.toLowerCase(), element]));

/** An element by its symbol, in any letter case, or by its atomic number. */
export function findElement(symbolOrNumber: string | number): Element | undefined {
  return typeof symbolOrNumber === "number"
    ? elements[symbolOrNumber - 1]
    : BY_SYMBOL.get(symbolOrNumber.toLowerCase());
}
