import { formatBytes, LimitError } from "@manybody/core";

const LARGEST_PROGRAM_BYTES = 3e9;

/** The words of a record that is given by its fields. */
function recordWords(record: Readonly<Record<number, number>>): Uint32Array {
  return new Uint32Array(Object.values(record));
}

/** Collects the records and tables of a program, and gives each its address. */
export class ProgramWriter {
  private readonly parts: { address: number; words: Uint32Array }[] = [];
  /** The first cache line is for the header. */
  private end = 64;

  /** Zeroed room, to be filled at any time before `finish`. */
  reserve(bytes: number): { address: number; words: Uint32Array; doubles: Float64Array } {
    const alignment = bytes >= 1024 ? 64 : 8;
    const address = Math.ceil(this.end / alignment) * alignment;
    this.end = address + Math.ceil(bytes / 8) * 8;
    if (this.end > LARGEST_PROGRAM_BYTES) {
      throw new LimitError(
        `The operator's factors need more than ${formatBytes(LARGEST_PROGRAM_BYTES)} of memory, ` +
          "which is the limit. Choose a smaller space.",
      );
    }
    const doubles = new Float64Array((this.end - address) / 8);
    const words = new Uint32Array(doubles.buffer);
    this.parts.push({ address, words });
    return { address, words, doubles };
  }

  /** Writes records back to back, and returns the address of the first. */
  records(records: readonly Readonly<Record<number, number>>[]): number {
    const all = records.map(recordWords);
    const { address, words } = this.reserve(all.reduce((bytes, record) => bytes + record.byteLength, 0));
    all.forEach((record, index) => {
      words.set(record, index * record.length);
    });
    return address;
  }

  finish(header: Readonly<Record<number, number>>): Uint32Array {
    const program = new Uint32Array(this.end / 4);
    program.set(recordWords(header));
    for (const { address, words } of this.parts) program.set(words, address / 4);
    return program;
  }
}
