import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "@manybody/core";
import type { ModelType } from "@manybody/jobs";

/** `import()`, which code that starts from a bytecode cache cannot call itself. */
export type ImportModule = (url: string) => Promise<{ default?: unknown }>;

function isModelType(value: unknown): value is ModelType {
  const { type, keys, build } = (value ?? {}) as Partial<ModelType>;
  return typeof type === "string" && typeof keys === "function" && typeof build === "function";
}

/** A plugin is code, so only the command line can name one, and never a job file. */
export async function loadPlugins(
  paths: readonly string[],
  importModule: ImportModule,
): Promise<ModelType[]> {
  const models: ModelType[] = [];
  for (const path of paths) {
    const plugin = await importModule(pathToFileURL(resolve(path)).href).catch((error: Error) => {
      throw new InputError(
        `The plugin cannot be loaded: ${error.message.split(/\n| imported from /)[0]}. Name a JavaScript module.`,
        { file: path },
      );
    });
    const exported = [plugin.default].flat();
    if (!exported.every(isModelType)) {
      throw new InputError(
        "A plugin's default export must be a model type, or a list of them. Make it with defineModel.",
        { file: path },
      );
    }
    models.push(...exported);
  }
  return models;
}
