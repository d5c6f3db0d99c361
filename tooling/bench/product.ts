import { type Operator, setThreadCount, withWorkspace } from "@manybody/linalg";
import { printTable, type Settings } from "./contest";
import { median } from "./processes";

const WARM_UP_ROUNDS = 5;
const ROUNDS = 25;

/** Times H·x against one copy of the vector, in turn. */
export function timeProduct(hamiltonian: Operator, { threads }: Settings): void {
  setThreadCount(threads);
  const [dimension] = hamiltonian.shape;
  const x = new Float64Array(dimension).map((_, index) => Math.sin(index));
  const y = new Float64Array(dimension);
  withWorkspace((workspace) => {
    const [workX, workY] = workspace.vectors(2, dimension);
    workX.set(x);
    const steps: Record<string, () => unknown> = {
      "One copy of the vector": () => y.set(x),
      "H·x on workspace vectors, as solvers do it": () => hamiltonian.apply(workX, workY),
      "H·x on ordinary typed arrays": () => hamiltonian.apply(x, y),
    };
    const rounds = Array.from({ length: WARM_UP_ROUNDS + ROUNDS }, () =>
      Object.values(steps).map((step) => {
        const start = performance.now();
        step();
        return performance.now() - start;
      }),
    ).slice(WARM_UP_ROUNDS);
    const times = Object.keys(steps).map((_, step) => median(rounds.map((round) => round[step])));
    printTable(
      ["Step", "Median time", "Copies"],
      Object.keys(steps).map((name, step) => [
        name,
        `${times[step].toFixed(1)} ms`,
        (times[step] / times[0]).toFixed(1),
      ]),
    );
  });
}
