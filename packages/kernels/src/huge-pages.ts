// Linux often gives huge pages only on request. Without them, first touching a large workspace can take a third of a run.

const MADV_HUGEPAGE = 14;
// Loading koffi pays off from about here.
const FEWEST_BYTES = 256e6;

type Advise = (start: Uint8Array, bytes: number, advice: number) => number;

let advise: Advise | null | undefined;

function bind(): Advise | null {
  try {
    const { createRequire } = globalThis.process.getBuiltinModule("node:module");
    return createRequire(import.meta.url)("koffi")
      .load("libc.so.6")
      .func("int madvise(void *start, size_t bytes, int advice)");
  } catch {
    return null;
  }
}

/** A hint for a whole WebAssembly memory, which starts on a page. It does nothing without koffi and glibc. */
export function preferHugePages(memory: ArrayBufferLike): void {
  if (memory.byteLength < FEWEST_BYTES || globalThis.process?.platform !== "linux") return;
  if (advise === undefined) advise = bind();
  advise?.(new Uint8Array(memory, 0, 1), memory.byteLength, MADV_HUGEPAGE);
}
