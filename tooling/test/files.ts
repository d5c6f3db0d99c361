/** A job's files, kept in a map. */
export function memoryFiles(initial = {}) {
  const stored = new Map(Object.entries(initial).map(([path, content]) => [path, Buffer.from(content)]));
  const files = {
    read: (path) => [stored.get(path)],
    async write(path, produce) {
      const chunks = [];
      produce((chunk) => chunks.push(Buffer.from(chunk)));
      stored.set(path, Buffer.concat(chunks));
      return path;
    },
  };
  return { files, stored };
}
