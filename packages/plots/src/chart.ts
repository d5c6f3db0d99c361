export interface Axis {
  /** With its unit. */
  readonly label: string;
  readonly values: readonly number[];
  /** In place of numbers, as at the corners of a path. */
  readonly ticks?: readonly { readonly value: number; readonly label: string }[];
}

export interface Series {
  readonly name: string;
  /** One for each x. */
  readonly values: readonly number[];
  /** Standard errors. */
  readonly errors?: readonly number[];
}

interface Titled {
  /** A word or two, fit for a file's name. */
  readonly name: string;
  readonly title?: string;
  readonly x: Axis;
  /** What the values are, with their unit. */
  readonly label: string;
}

export interface Curves extends Titled {
  readonly series: readonly Series[];
  /** Default "lines". */
  readonly style?: "lines" | "points" | "sticks";
}

export interface HeatMap extends Titled {
  readonly y: Axis;
  /** By x and then y. */
  readonly values: readonly (readonly number[])[];
}

export type Chart = Curves | HeatMap;
