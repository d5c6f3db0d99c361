import { InputError } from "@manybody/core";

/** A job's files, kept in a map. */
export function memoryFiles(initial = {}) {
  const stored = new Map(Object.entries(initial).map(([path, content]) => [path, Buffer.from(content)]));
  const files = {
    read(path) {
      if (stored.has(path)) return [stored.get(path)];
      throw new InputError(`There is no file "${path}".`);
    },
    readOutput: (path) => (stored.has(path) ? [stored.get(path)] : undefined),
    async write(path, produce) {
      const chunks = [];
      produce((chunk) => chunks.push(Buffer.from(chunk)));
      stored.set(path, Buffer.concat(chunks));
      return path;
    },
  };
  return { files, stored };
}
