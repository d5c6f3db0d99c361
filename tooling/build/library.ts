import type { Options } from "tsup";

/** The build of every library package: ES modules with types, for Node and browsers alike. */
export function library(entry: string[] = ["src/index.ts"]): Options {
  return {
    entry,
    format: "esm",
    target: "es2022",
    platform: "neutral",
    external: [/^node:/],
    removeNodeProtocol: false,
    // `npm run typecheck` checks the types, so the build need not.
    dts: !process.env.MANYBODY_WITHOUT_TYPES && {
      compilerOptions: { noCheck: true, types: [], lib: ["ES2023"] },
    },
    clean: true,
  };
}
