// Compiling the bundle takes longer than a small job runs, so the build stores its bytecode. V8 checks
// that cache, and compiles from the source as usual if another version of Node wrote it.

const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/main.cjs");
const CACHE = join(__dirname, "../dist/main.bytecode");

/** @returns {{ main: (argv: string[]) => Promise<void>, script: Script }} */
function load() {
  if (!existsSync(BUNDLE)) {
    console.error("manybody is not built. Run `npm run build` in its repository.");
    process.exit(1);
  }
  const script = new Script(
    `(function (module, exports, require, __filename) {${readFileSync(BUNDLE, "utf8")}\n})`,
    {
      filename: BUNDLE,
      cachedData: existsSync(CACHE) ? readFileSync(CACHE) : undefined,
    },
  );
  /** @type {{ exports: Record<string, (...values: unknown[]) => Promise<void>> }} */
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, bundle.exports, require, BUNDLE);
  return { main: (argv) => bundle.exports.main(argv, (/** @type {string} */ url) => import(url)), script };
}

module.exports = { CACHE, load };
