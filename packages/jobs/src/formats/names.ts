import { detectEncoding, InputError } from "@manybody/core";
import type { JobFiles } from "../files";

/** Each is a model type that reads the format, and a value of `format` that writes it. */
export const FORMAT_NAMES = ["fcidump", "npz", "triqs", "struqture"] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/** Of what an exported TRIQS archive holds beside its operator. */
export const TRIQS_FORMAT_VERSION = 1;

const FILE_NAMES: Record<FormatName, RegExp> = {
  npz: /\.npz$/i,
  triqs: /\.(h5|hdf5?)$/i,
  struqture: /\.json$/i,
  fcidump: /\.fcidump$|(^|[/\\])(fci|int)dump(\.[^/\\]*)?$/i,
};

/** These match the start of a file, decoded as text. */
const CONTENTS: Record<FormatName, RegExp> = {
  npz: /^PK/,
  triqs: /^.HDF\r\n/,
  struqture: /^\s*\{[\s\S]*"items"/,
  fcidump: /^\s*[&$]\s*FCI/im,
};

function firstMatch(patterns: Record<FormatName, RegExp>, text: string): FormatName | undefined {
  return (Object.keys(patterns) as FormatName[]).find((name) => patterns[name].test(text));
}

export function formatOfName(path: string): FormatName | undefined {
  return firstMatch(FILE_NAMES, path);
}

/** The model type that reads a file, from the file's name or else from its first bytes. */
export async function detectFormat(files: JobFiles, path: string): Promise<string> {
  const named = formatOfName(path);
  // Jobs are JSON too.
  if (named && named !== "struqture") return named;
  for await (const piece of files.read(path)) {
    const found = firstMatch(
      CONTENTS,
      new TextDecoder(detectEncoding(piece)).decode(piece.subarray(0, 1 << 16)),
    );
    if (found) return found;
    break;
  }
  throw new InputError(
    `The format is not one of ${FORMAT_NAMES.join(", ")}. For a job file, use \`manybody run\`.`,
    { file: path },
  );
}
