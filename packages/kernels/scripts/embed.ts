// Compiles the kernels and bundles the worker, and writes both into a source file. Embedded like
// this, they need no file access at run time and survive a user's bundler.

import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { buildSync } from "esbuild";

async function compile(memoryFlags: string[]): Promise<string> {
  let binary: Uint8Array | undefined;
  const flags =
    "-O3 --noAssert --runtime stub --importMemory --noExportMemory --maximumMemory 65536 --enable simd";
  const { error, stderr } = await asc.main(
    ["assembly/index.ts", "--outFile", "kernels.wasm", ...flags.split(" "), ...memoryFlags],
    {
      writeFile(_name: string, contents: string | Uint8Array): void {
        if (typeof contents !== "string") binary = contents;
      },
    },
  );
  if (error || !binary) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
  return Buffer.from(binary).toString("base64");
}

const worker = buildSync({
  entryPoints: ["src/worker.ts"],
  bundle: true,
  minify: true,
  target: "es2022",
  write: false,
});
const constants: Record<string, string> = {
  SHARED_MEMORY_MODULE: await compile(["--sharedMemory", "--enable", "threads"]),
  PRIVATE_MEMORY_MODULE: await compile([]),
  WORKER_SOURCE: worker.outputFiles[0].text,
};
mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/embedded.ts",
  Object.entries(constants)
    .map(([name, text]) => `export const ${name}: string = ${JSON.stringify(text)};\n`)
    .join(""),
);
