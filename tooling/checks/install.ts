// Installs the project outside the checkout, as users do: each tarball alone, and the command from git.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { codeBlocks, publishedPackages, ROOT } from "./workspace";

const NAPHTHALENE_GROUND_STATE_EV = "-24.02738477";
const scratch = mkdtempSync(join(tmpdir(), "manybody-install-"));
const packages = publishedPackages();

function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
}

function install(name: string, sources: readonly string[]): string {
  const folder = join(scratch, name.replace("/", "-"));
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...sources);
  return folder;
}

async function serveApp(command: string): Promise<void> {
  const server = spawn(command, ["web", "--port", "0", "--json"]);
  try {
    const { url } = JSON.parse(String(await once(server.stdout, "data")));
    const [, script] = /src="(.*?\.js)"/.exec(await (await fetch(url)).text()) ?? [];
    if (!script || !(await fetch(new URL(script, url))).ok)
      throw new Error("The installed command does not serve the web app.");
  } finally {
    server.kill();
  }
}

async function runCommand(folder: string): Promise<void> {
  await serveApp(join(folder, "node_modules/.bin/manybody"));
  copyFileSync(join(ROOT, "examples/naphthalene.yaml"), join(folder, "job.yaml"));
  const output = run(folder, join(folder, "node_modules/.bin/manybody"), "run", "job.yaml");
  if (!output.includes(NAPHTHALENE_GROUND_STATE_EV))
    throw new Error(`Naphthalene came out wrong:\n${output}`);
}

/** The package and those of ours that it needs. They are in no registry, so each is named by its tarball. */
function closure(name: string): string[] {
  const { dependencies = {} } = packages.find(({ manifest }) => manifest.name === name)?.manifest ?? {};
  return [
    ...new Set([
      name,
      ...Object.keys(dependencies)
        .filter((other) => other.startsWith("@manybody/"))
        .flatMap(closure),
    ]),
  ];
}

function runReadme(readme: string, folder: string): void {
  const [example] = codeBlocks(readme, "ts");
  const { outputText } = ts.transpileModule(example, {
    compilerOptions: { module: ts.ModuleKind.ESNext, target: ts.ScriptTarget.ES2022 },
  });
  writeFileSync(join(folder, "example.js"), outputText);
  run(folder, process.execPath, "example.js");
}

try {
  const tarballs = new Map(
    packages.map(({ folder, manifest: { name } }) => {
      const destination = join(scratch, "tarballs", name);
      run(folder, "pnpm", "pack", "--pack-destination", destination);
      return [name, join(destination, readdirSync(destination)[0])];
    }),
  );
  for (const { folder, isApp, manifest } of packages) {
    const project = install(
      manifest.name,
      closure(manifest.name).map((name) => tarballs.get(name) as string),
    );
    for (const file of ["README.md", "LICENSE", ...(isApp ? [] : ["dist/index.d.ts"])]) {
      if (!existsSync(join(project, "node_modules", manifest.name, file)))
        throw new Error(`${manifest.name} lacks ${file}.`);
    }
    if (isApp) await runCommand(project);
    else runReadme(join(folder, "README.md"), project);
    console.log(`${manifest.name} installs alone and runs.`);
  }
  await runCommand(install("git", [`git+${pathToFileURL(ROOT)}`]));
  console.log("The last commit installs from git and runs.");
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
