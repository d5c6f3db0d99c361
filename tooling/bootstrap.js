// Installs and builds the workspace, using only Node and npm. It is JavaScript because it runs before
// any compiler is there. It writes to standard error alone, so `npm start` can print JSON.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

// pnpm runs the `prepare` script too, and would come back here.
if (process.argv.includes("--unless-pnpm") && process.env.npm_config_user_agent?.startsWith("pnpm"))
  process.exit(0);

const root = fileURLToPath(new URL("..", import.meta.url));

/** @type {(path: string) => string | undefined} */
const read = (path) => (existsSync(join(root, path)) ? readFileSync(join(root, path), "utf8") : undefined);

// What npm says about its own installation must not steer this one.
const inherited = Object.entries(process.env).filter(
  ([name]) =>
    !/^(npm_config_(global|prefix|local_prefix|location|omit|production|dry_run|force)|path)$/i.test(name),
);
const env = {
  ...Object.fromEntries(inherited),
  PATH: [join(root, "node_modules", ".bin"), process.env.PATH].join(delimiter),
  // An installation wants only the command, and type declarations take most of a build.
  MANYBODY_WITHOUT_TYPES: process.argv.includes("--unless-pnpm") ? "1" : "",
  TURBO_TELEMETRY_DISABLED: "1",
  TURBO_NO_UPDATE_NOTIFIER: "1",
};

/** @type {(command: string) => void} */
function run(command) {
  const { status, stdout, stderr } = spawnSync(command, {
    cwd: root,
    env,
    shell: true,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return;
  process.stderr.write(`${stdout}${stderr}\nThis step failed: ${command}\n`);
  process.exit(1);
}

if (read("node_modules/.pnpm/lock.yaml") !== read("pnpm-lock.yaml")) {
  process.stderr.write("Installing dependencies…\n");
  const { packageManager } = JSON.parse(read("package.json") ?? "{}");
  run(
    `npx --yes ${packageManager} install --frozen-lockfile --prod=false --config.confirm-modules-purge=false`,
  );
}
if (!existsSync(join(root, "apps/cli/dist"))) process.stderr.write("Building…\n");
run("turbo run build --output-logs=errors-only");
