/** Where in the user's input a problem lies. */
export interface Place {
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  /** The path to an option or job key, such as `["model", "connectivity", 2]`. */
  readonly key?: readonly (string | number)[];
}

function describePlace({ file, line, key = [] }: Place): string {
  const path = key
    .map((part, depth) => (typeof part === "number" ? `[${part}]` : depth > 0 ? `.${part}` : part))
    .join("");
  return [file, line === undefined ? "" : `line ${line}`, path].filter(Boolean).join(", ");
}

/** An error that is the input's or the machine's fault, and whose message is meant for the user. */
export abstract class ManybodyError extends Error {
  constructor(
    /** The problem and its remedy, without the place. */
    readonly reason: string,
    readonly place: Place = {},
  ) {
    const where = describePlace(place);
    super(where ? `${where}: ${reason}` : reason);
  }
}

/** The input is wrong. */
export class InputError extends ManybodyError {
  override readonly name = "InputError";
}

/** The input is valid, but too large for this machine or for a stated limit. */
export class LimitError extends ManybodyError {
  override readonly name = "LimitError";
}

/** Like `instanceof`, but also true for errors from a second installed copy of this package. */
export function isManybodyError(error: unknown): error is InputError | LimitError {
  return (
    error instanceof Error && (error.name === "InputError" || error.name === "LimitError") && "place" in error
  );
}

/** Adds the place that a caller knows to an error from deeper down. Other errors pass unchanged. */
export function locateError(error: unknown, outer: Place): unknown {
  // An error that names its own file is already placed.
  if (!isManybodyError(error) || error.place.file !== undefined) return error;
  const place: Place = { ...outer, ...error.place, key: [...(outer.key ?? []), ...(error.place.key ?? [])] };
  return new (error.name === "LimitError" ? LimitError : InputError)(error.reason, place);
}

/** Runs a synchronous step, and puts `key` in front of the place of its errors. */
export function withinKey<Result>(key: readonly (string | number)[], step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw locateError(error, { key });
  }
}
