import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages: string = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  // Tests see the sources of sibling packages, so an edit needs no rebuild.
  resolve: {
    alias: [
      { find: /^@manybody\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      {
        find: /^@manybody\/format-molecules\/(\w+)$/,
        replacement: `${packages}/format-molecules/src/formats/$1.ts`,
      },
      { find: /^@manybody\/([\w-]+)\/(\w+)$/, replacement: `${packages}/$1/src/$2.ts` },
    ],
  },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "{tooling,examples}/test/**/*.test.ts"],
    setupFiles: ["tooling/test/seed.ts"],
    // By default one processor is left idle, which on a machine with two doubles the time.
    maxWorkers: "100%",
    testTimeout: 120_000,
  },
});
