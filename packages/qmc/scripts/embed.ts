import { bundleWorker, compileAssembly, embed } from "../../../tooling/build/assembly";

const [SIMPLE_MODULE, GENERAL_MODULE] = await Promise.all(
  ["--use SIMPLE=1", "--use SIMPLE=0"].map(compileAssembly),
);
embed("modules", { SIMPLE_MODULE, GENERAL_MODULE });
embed("thread-source", { THREAD_SOURCE: bundleWorker("src/ranks/thread-main.ts") });
