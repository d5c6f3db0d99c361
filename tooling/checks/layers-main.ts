import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { violations } from "./layers";
import { publishedPackages } from "./workspace";

const packages = publishedPackages();
const found = packages.flatMap(({ folder, isApp, manifest }) => {
  const paths = readdirSync(join(folder, "src"), { recursive: true, encoding: "utf8" }).filter((path) =>
    path.endsWith(".ts"),
  );
  return violations({
    name: manifest.name.split("/")[1],
    // An app bundles what it imports.
    dependencies: Object.keys({ ...manifest.dependencies, ...(isApp ? manifest.devDependencies : {}) }),
    optional: Object.keys(manifest.optionalDependencies ?? {}),
    sources: Object.fromEntries(
      paths.map((path) => [path.replaceAll("\\", "/"), readFileSync(join(folder, "src", path), "utf8")]),
    ),
  });
});
console.log(found.join("\n") || `The layers of ${packages.length} packages hold.`);
process.exitCode = found.length > 0 ? 1 : 0;
