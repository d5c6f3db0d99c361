// The file formats of integrals. Each package is loaded when a job first needs it.

import { detectEncoding, InputError, type Integrals } from "@manybody/core";
import { type Chunk, type JobFiles, readWhole } from "./files";

export interface ElectronCounts {
  readonly electrons?: number;
  readonly twoSz?: number;
}

interface IntegralsFormat {
  readonly fileName: RegExp;
  /** Matches the start of a file, decoded as text. */
  readonly content: RegExp;
  read(files: JobFiles, path: string): Promise<Integrals>;
  writer(): Promise<(write: (chunk: Chunk) => void, integrals: Integrals, counts: ElectronCounts) => void>;
}

export const FORMAT_NAMES = ["fcidump", "npz"] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

async function* inOrder(pieces: ReturnType<JobFiles["read"]>): AsyncIterable<Uint8Array> {
  yield* pieces;
}

export const FORMATS: Record<FormatName, IntegralsFormat> = {
  fcidump: {
    fileName: /\.fcidump$|(^|[/\\])(fci|int)dump(\.(?!npz$)[^/\\]*)?$/i,
    content: /^\s*[&$]\s*FCI/im,
    async read(files, path) {
      const { readFcidumpStream } = await import("@manybody/format-fcidump");
      return readFcidumpStream(inOrder(files.read(path)), { file: path });
    },
    writer: async () => (await import("@manybody/format-fcidump")).writeFcidumpTo,
  },
  npz: {
    fileName: /\.npz$/i,
    content: /^PK/,
    async read(files, path) {
      const { readIntegralsNpz } = await import("@manybody/format-npz");
      return readIntegralsNpz(await readWhole(files, path), { file: path });
    },
    async writer() {
      const { writeIntegralsNpz } = await import("@manybody/format-npz");
      return (write, integrals, counts) => write(writeIntegralsNpz(integrals, counts));
    },
  },
};

export function formatOfName(path: string): FormatName | undefined {
  return FORMAT_NAMES.find((name) => FORMATS[name].fileName.test(path));
}

/** The model type that reads a file, from the file's name or else from its first bytes. */
export async function detectFormat(files: JobFiles, path: string): Promise<string> {
  const named = formatOfName(path);
  if (named) return named;
  for await (const piece of files.read(path)) {
    const start = new TextDecoder(detectEncoding(piece)).decode(piece.subarray(0, 4096));
    const found = FORMAT_NAMES.find((name) => FORMATS[name].content.test(start));
    if (found) return found;
    break;
  }
  throw new InputError(
    `The format is not one of ${FORMAT_NAMES.join(", ")}. For a job file, use \`manybody run\`.`,
    { file: path },
  );
}
