/** Rows as right-aligned columns under their headings. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = headings.map((heading, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), heading.length),
  );
  return [headings, ...rows]
    .map((row) => row.map((cell, column) => cell.padStart(widths[column] + 2)).join(""))
    .join("\n");
}

/** Fixed decimals, with no minus sign on a zero. */
export function fixed(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}

/** A complex number is [re, im]. */
export type JsonScalar = number | [re: number, im: number];

export function scalarText(value: JsonScalar, decimals: number): string {
  if (typeof value === "number") return fixed(value, decimals);
  return `${fixed(value[0], decimals)}${fixed(value[1], decimals).replace(/^(?!-)/, "+")}i`;
}

/** A count with its thousands marked. `toLocaleString` would take longer to load than a small job runs. */
export function counted(count: number, noun: string): string {
  const digits =
    count < 1e15
      ? String(count).replace(/\B(?=(\d{3})+$)/g, ",")
      : Number.isFinite(count)
        ? count.toPrecision(3)
        : "over 1e308";
  return `${digits} ${noun}${count === 1 ? "" : "s"}`;
}
