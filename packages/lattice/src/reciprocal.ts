import { InputError } from "@manybody/core";
import { cofactors, cross, dot, scaled, type Triple, UNIT_VECTORS } from "./geometry";

/** The vectors b in the span of `vectors` with a_i · b_j = δ_ij. */
export function dualVectors(vectors: readonly Triple[]): Triple[] {
  const [a] = vectors;
  // Directions at right angles complete a basis without changing the duals of the others.
  const leastAligned = UNIT_VECTORS.reduce((best, unit) =>
    Math.abs(dot(unit, a)) < Math.abs(dot(best, a)) ? unit : best,
  );
  const b = vectors[1] ?? cross(a, leastAligned);
  const c = vectors[2] ?? cross(a, b);
  const rows = cofactors([a, b, c]);
  const volume = dot(a, rows[0]);
  if (!(Math.abs(volume) > 1e-10 * Math.hypot(...a) * Math.hypot(...b) * Math.hypot(...c))) {
    throw new InputError("The vectors are linearly dependent. Choose ones that span a cell.");
  }
  return rows.slice(0, vectors.length).map((row) => scaled(row, 1 / volume));
}
