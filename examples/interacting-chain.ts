// Two fermions that repel their neighbours, after "Building Operators" in the guide of HQS Quantum Solver.

import { hopping, interaction, number, operator, spinlessSpace, sum } from "@manybody/fermions";
import { expectation, lowestEigenpairs } from "@manybody/linalg";

const sites = [...Array(16).keys()];
const neighbours = sites.map((p) => sites.map((q) => Number(Math.abs(p - q) === 1)));
const rightNeighbours = sites.map((p) => sites.map((q) => Number(q === p + 1)));

const domain = spinlessSpace({ sites: 16, particles: 2 });
const H = operator(sum(hopping(neighbours).times(-1), interaction(rightNeighbours).times(10)), { domain });
const { values, vectors } = lowestEigenpairs(H);
console.log(values[0].toFixed(8)); // → -3.81314466

const occupations = sites.map((site) => expectation(operator(number(site), { domain }), vectors[0]).re);
console.log(
  occupations
    .slice(0, 8)
    .map((value) => value.toFixed(3))
    .join(" "),
); // → 0.022 0.079 0.142 0.184 0.190 0.163 0.124 0.096
