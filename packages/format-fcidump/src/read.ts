import { detectEncoding, InputError, type Integrals, LimitError, locateError } from "@manybody/core";
import { Body } from "./body";
import { Header } from "./header";
import { RecordParser } from "./record";

export type FcidumpChunk = string | Uint8Array;

export interface ReadFcidumpOptions {
  /** The file's name, for messages. */
  readonly file?: string;
}

const LONGEST_LINE = 1_000_000;
// Bytes are decoded in pieces of this size, since a string ends near 512 MB.
const PIECE_BYTES = 1 << 20;

/** Takes a file in pieces of any size, and holds no more of its text than one piece. */
class Reader {
  private readonly header = new Header();
  private records: { body: Body; parser: RecordParser } | undefined;
  private decoder: TextDecoder | undefined;
  private firstBytes: Uint8Array = new Uint8Array(0);
  /** The start of a line whose end has not come yet. */
  private pending = "";
  private line = 0;

  constructor(private readonly options: ReadFcidumpOptions) {}

  private placed<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      throw locateError(error, { file: this.options.file, line: this.line || undefined });
    }
  }

  push(chunk: FcidumpChunk): void {
    this.placed(() => {
      if (typeof chunk === "string") this.pushText(chunk);
      else
        for (let at = 0; at < chunk.length; at += PIECE_BYTES)
          this.pushBytes(chunk.subarray(at, at + PIECE_BYTES));
    });
  }

  private pushBytes(piece: Uint8Array): void {
    let bytes = piece;
    if (!this.decoder) {
      if (this.firstBytes.length > 0) bytes = Uint8Array.from([...this.firstBytes, ...piece]);
      if (bytes.length < 4) {
        this.firstBytes = Uint8Array.from(bytes);
        return;
      }
      if (bytes[0] === 0x1f && bytes[1] === 0x8b)
        throw new InputError("The file is compressed with gzip. Unpack it first.");
      this.decoder = new TextDecoder(detectEncoding(bytes));
    }
    this.pushText(this.decoder.decode(bytes, { stream: true }));
  }

  private pushText(piece: string): void {
    let text = this.pending + piece;
    // A carriage return at the very end may be the first half of a line end.
    if (text.includes("\r")) text = text.replace(/\r\n|\r(?!$)/g, "\n");
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; start = end + 1, end = text.indexOf("\n", start)) {
      this.line++;
      if (end - start > LONGEST_LINE) break;
      this.readLine(text, start, end);
    }
    this.pending = text.slice(start);
    if (this.pending.length > LONGEST_LINE) {
      throw new LimitError(`A line is longer than ${LONGEST_LINE} characters. Is this an FCIDUMP file?`);
    }
  }

  private readLine(text: string, start: number, end: number): void {
    if (this.records) {
      const { body, parser } = this.records;
      const { indices } = parser;
      if (parser.parse(text, start, end))
        body.add(parser.value, indices[0], indices[1], indices[2], indices[3]);
      return;
    }
    const rest = this.header.read(text.slice(start, end), this.line);
    if (rest === undefined) return;
    const body = new Body(this.header);
    this.records = { body, parser: new RecordParser(body.orbitals) };
    if (/[^\s,]/.test(rest)) this.readLine(rest, 0, rest.length);
  }

  finish(): Integrals {
    return this.placed(() => {
      const last = this.decoder?.decode() ?? "";
      if (this.pending || last) this.pushText(`${last}\n`);
      if (this.records) return this.records.body.finish();
      throw new InputError(
        this.header.opened
          ? "The header is never closed. End it with &END."
          : "The file is empty: it has no &FCI header.",
      );
    });
  }
}

/** Reads restricted, real integrals from a whole file, or from its pieces in order. */
export function readFcidump(
  content: FcidumpChunk | Iterable<FcidumpChunk>,
  options: ReadFcidumpOptions = {},
): Integrals {
  const reader = new Reader(options);
  const isWhole = typeof content === "string" || ArrayBuffer.isView(content);
  for (const chunk of isWhole ? [content as FcidumpChunk] : content) reader.push(chunk);
  return reader.finish();
}

/** The same for a Node stream, a web stream, or any other asynchronous source. */
export async function readFcidumpStream(
  source: AsyncIterable<FcidumpChunk> | ReadableStream<FcidumpChunk>,
  options: ReadFcidumpOptions = {},
): Promise<Integrals> {
  const reader = new Reader(options);
  // Not every browser can iterate over a web stream.
  if ("pipeTo" in source) await source.pipeTo(new WritableStream({ write: (chunk) => reader.push(chunk) }));
  else for await (const chunk of source) reader.push(chunk);
  return reader.finish();
}
