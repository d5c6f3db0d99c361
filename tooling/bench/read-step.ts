// Reads one molecule file in a process of its own, like the peer: read-step.ts FORMAT FILE
// Or makes one: read-step.ts FORMAT FOLDER SIZE

import { moleculeFormat } from "@manybody/format-molecules";
import { diskFiles } from "@manybody/jobs/node";

import { LARGE, save } from "./sample-molecules";

const [format, path, size] = process.argv.slice(2);
if (size) {
  console.log(save(format, LARGE[format](Number(size)), path));
  process.exit();
}
const start: number = performance.now();
let sum = 0;
for (const { coordinates, grid, orbitals } of moleculeFormat(format).readAll(
  diskFiles().read(path) as Iterable<Uint8Array>,
))
  sum += (grid?.values ?? orbitals?.[0].coefficients?.data)?.at(-1) ?? 1e-6 * (coordinates?.get(0, 0) ?? 0);
console.log(
  JSON.stringify({
    energy: sum,
    seconds: (performance.now() - start) / 1000,
    peakBytes: 1024 * process.resourceUsage().maxRSS,
  }),
);
