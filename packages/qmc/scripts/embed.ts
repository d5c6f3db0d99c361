// Bundles a rank's program into a string, so that threads need no file at run time and survive a user's bundler.

import { mkdirSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const { outputFiles } = buildSync({
  entryPoints: ["src/ranks/thread-main.ts"],
  bundle: true,
  minify: true,
  target: "es2022",
  write: false,
});
mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/thread-source.ts",
  `export const THREAD_SOURCE: string = ${JSON.stringify(outputFiles[0].text)};\n`,
);
