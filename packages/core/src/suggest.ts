/** Edit distance in which swapping two neighbouring letters is one edit. */
function editDistance(a: string, b: string): number {
  const table: number[][] = [];
  for (let i = 0; i <= a.length; i++) {
    const row: number[] = [i];
    table.push(row);
    for (let j = 1; j <= b.length; j++) {
      if (i === 0) {
        row[j] = j;
        continue;
      }
      const change = a[i - 1] === b[j - 1] ? 0 : 1;
      row[j] = Math.min(table[i - 1][j] + 1, row[j - 1] + 1, table[i - 1][j - 1] + change);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], table[i - 2][j - 2] + 1);
      }
    }
  }
  return table[a.length][b.length];
}

const MOST_NAMES_LISTED = 24;

/** The remedy for an unknown name, as a sentence: the nearest known name, or else the list of them. */
export function suggestName(unknown: string, known: readonly string[]): string {
  const typed = unknown.slice(0, 64).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const name of known) {
    const distance = editDistance(typed, name.toLowerCase());
    if (distance < least) [nearest, least] = [name, distance];
  }
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  if (known.length === 0) return "None is defined.";
  const more = known.length > MOST_NAMES_LISTED ? ", …" : "";
  return `Use one of: ${known.slice(0, MOST_NAMES_LISTED).join(", ")}${more}.`;
}
