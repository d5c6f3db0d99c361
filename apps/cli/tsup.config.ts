import { defineConfig } from "tsup";
import { bundledLicences } from "../../tooling/build/bundled-licences";

// The command is one script, in which heavy modules run only when a job first needs them. So it can
// start from a bytecode cache, and has no dependency that npm would have to resolve when installing from git.
export default defineConfig({
  entry: ["src/main.ts"],
  format: "cjs",
  target: "node20",
  noExternal: [/./],
  minify: true,
  clean: true,
  esbuildOptions(options): void {
    // Commander needs this for external subcommands only, and loading it costs a tenth of a small job.
    options.alias = { "node:child_process": "node:fs", child_process: "node:fs" };
  },
  esbuildPlugins: [bundledLicences("dist/THIRD-PARTY-NOTICES.txt")],
});
