import { hermitianEigenpairs } from "@manybody/linalg";
import { allStates, randomIntegrals, twinMatrix } from "../../../tooling/test/electrons";
import { qmcSystem } from "../src";

export const modesOf = ({ up, down }, sites) => [...up, ...down.map((orbital) => orbital + sites)];
export const levelOf = (modes, reference) => modes.filter((mode) => !reference.includes(mode)).length;

/** A random system with the plain matrix of its whole sector, the reference first. */
export function randomSystem({
  sites = 4,
  particles = 4,
  twoSz = 0,
  level = particles,
  integrals: given,
  ...rest
}) {
  const integrals = given ?? randomIntegrals({ sites, ...rest });
  const system = qmcSystem(integrals, { particles, twoSz });
  const reference = modesOf(system.reference, sites);
  const states = allStates(sites, particles, twoSz)
    .filter((modes) => levelOf(modes, reference) <= level)
    .sort((a, b) => levelOf(a, reference) - levelOf(b, reference));
  const matrix = twinMatrix(integrals, states);
  return { integrals, system, states, matrix, exact: hermitianEigenpairs(matrix, { vectors: 0 }).values[0] };
}
