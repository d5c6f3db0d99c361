// Geometries in which a π model, with its one hopping for each pair of types, is doubtful.

import { atomName, distanceBetween, forEachClosePair, type Point, type Skeleton } from "./skeleton";

const MOST_TWIST_DEGREES = 50;
const CLOSEST_UNBONDED_ANGSTROM = 1.7;

/** The direction of an atom's p orbital: across the plane of its neighbours. Nothing for a linear or terminal atom. */
function axisOf({ points, neighbours }: Skeleton, atom: number): number[] | undefined {
  const [first, second, third = points[atom]] = neighbours[atom].map((own): Point => points[own.atom]);
  if (!second) return undefined;
  const [a, b] = [first, second].map((point) => point.map((value, axis) => value - third[axis]));
  const normal = [0, 1, 2].map(
    (axis) => a[(axis + 1) % 3] * b[(axis + 2) % 3] - a[(axis + 2) % 3] * b[(axis + 1) % 3],
  );
  const length = Math.hypot(...normal);
  return length > 0.3 * Math.hypot(...a) * Math.hypot(...b)
    ? normal.map((value) => value / length)
    : undefined;
}

export function geometryNotes(
  skeleton: Skeleton,
  atoms: readonly number[],
  bonds: readonly (readonly number[])[],
): string[] {
  const notes: string[] = [];
  const names = (pair: readonly number[]): string =>
    pair.map((atom) => atomName(skeleton, atom)).join(" and ");
  const twisted = bonds.find((pair) => {
    const [a, b] = pair.map((atom) => axisOf(skeleton, atom));
    return (
      a &&
      b &&
      Math.abs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) < Math.cos((MOST_TWIST_DEGREES * Math.PI) / 180)
    );
  });
  if (twisted)
    notes.push(
      `The bond between ${names(twisted)} is twisted by over ${MOST_TWIST_DEGREES}°, but gets the hopping of a planar one. Give beta to weaken it.`,
    );
  const points = atoms.map((atom) => skeleton.points[atom]);
  let crowded: number[] | undefined;
  forEachClosePair(points, CLOSEST_UNBONDED_ANGSTROM, (a, b) => {
    const isBonded = skeleton.neighbours[atoms[a]].some(({ atom }) => atom === atoms[b]);
    if (!isBonded && distanceBetween(points[a], points[b]) < CLOSEST_UNBONDED_ANGSTROM)
      crowded ??= [atoms[a], atoms[b]];
  });
  if (crowded)
    notes.push(
      `Without a bond, ${names(crowded)} nearly overlap. If the molecule is not flat, use a file with its real geometry.`,
    );
  return notes;
}
