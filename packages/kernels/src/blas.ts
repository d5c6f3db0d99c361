// A system BLAS, called through koffi. Each thread binds it for itself, and runs it on that thread alone.

type Koffi = typeof import("koffi");

export interface BlasLocation {
  /** The file of the koffi package. */
  readonly binding: string;
  readonly library: string;
}

export interface Blas {
  /** The machine address of a shared memory, which never moves. */
  addressOf(buffer: ArrayBufferLike): number;
  /** C = A B, for row-major matrices at machine addresses. A is m × k and C is m × n, both without gaps. */
  multiply(m: number, n: number, k: number, a: number, b: number, strideOfB: number, c: number): void;
}

const ROW_MAJOR = 101;
const NOT_TRANSPOSED = 111;

/** Throws if the library cannot be loaded or is not safe to use. */
export function bindBlas({ binding, library }: BlasLocation): Blas {
  const koffi: Koffi = globalThis.process.getBuiltinModule("node:module").createRequire(binding)(binding);
  const loaded = koffi.load(library);
  function callIfPresent(declaration: string, ...values: number[]): unknown {
    try {
      return loaded.func(declaration)(...values);
    } catch {
      return undefined;
    }
  }
  if (callIfPresent("int openblas_get_parallel()") === 0)
    throw new Error("it is a serial build of OpenBLAS, which may not be called from several threads");
  for (const name of ["openblas_set_num_threads", "MKL_Set_Num_Threads"])
    callIfPresent(`void ${name}(int)`, 1);
  const dgemm = loaded.func(
    "void cblas_dgemm(int, int, int, int, int, int, double, uintptr_t, int, uintptr_t, int, double, uintptr_t, int)",
  );
  return {
    addressOf: (buffer) => Number(koffi.address(new Uint8Array(buffer, 0, 1))),
    multiply: (m, n, k, a, b, strideOfB, c) =>
      dgemm(ROW_MAJOR, NOT_TRANSPOSED, NOT_TRANSPOSED, m, n, k, 1, a, k, b, strideOfB, 0, c, n),
  };
}
