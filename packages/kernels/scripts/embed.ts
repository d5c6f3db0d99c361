import { bundleWorker, compileAssembly, embed } from "../../../tooling/build/assembly";

const [SHARED_MEMORY_MODULE, PRIVATE_MEMORY_MODULE] = await Promise.all(
  ["--enable simd --sharedMemory --enable threads", "--enable simd"].map(compileAssembly),
);
embed("embedded", {
  SHARED_MEMORY_MODULE,
  PRIVATE_MEMORY_MODULE,
  WORKER_SOURCE: bundleWorker("src/worker.ts"),
});
