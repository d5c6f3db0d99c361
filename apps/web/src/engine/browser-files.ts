import { InputError } from "@manybody/core";
import type { JobFiles } from "@manybody/jobs";
import type { Files } from "../storage/saved";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const PIECE_BYTES = 1 << 20;

/** A browser tells no folders, so a path also finds the file of its last name. */
export function browserFiles(given: Files): JobFiles & { written: Map<string, Blob> } {
  const inputs = new Map(Object.entries(given));
  const written = new Map<string, Blob>();
  const lastName = (path: string): string => path.replace(/.*[/\\]/, "");
  const pathsRead = new Map<Blob, string>();
  return {
    written,
    *read(path): Iterable<Uint8Array> {
      const blob = inputs.get(path) ?? inputs.get(lastName(path));
      if (!blob) throw new InputError(`The job needs the file "${lastName(path)}". Drop it on this page.`);
      if ((pathsRead.get(blob) ?? path) !== path)
        throw new InputError(`"${pathsRead.get(blob)}" and "${path}" have the same name. Rename one.`);
      pathsRead.set(blob, path);
      const reader = new FileReaderSync();
      for (let start = 0; start < blob.size; start += PIECE_BYTES)
        yield new Uint8Array(reader.readAsArrayBuffer(blob.slice(start, start + PIECE_BYTES)));
    },
    write(path, produce): string {
      const pieces: Blob[] = [];
      // A writer may use its buffer again, and a Blob copies it.
      produce((chunk) => void pieces.push(new Blob([chunk as BlobPart])));
      written.set(path, new Blob(pieces));
      return path;
    },
  };
}
