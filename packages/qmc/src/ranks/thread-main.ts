// The program of a thread that is a rank. The build bundles it into a string.

import { ThreadCommunicator } from "./shared-memory";
import { serveRanks } from "./team";

const port = globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort;

function serve({ rank, size, buffer }: { rank: number; size: number; buffer: SharedArrayBuffer }): void {
  const communicator = new ThreadCommunicator(rank, size, buffer);
  (port ?? globalThis).postMessage("ready");
  try {
    serveRanks(communicator);
  } catch (error) {
    communicator.fail(error);
  }
}

if (port) port.once("message", serve);
else globalThis.onmessage = ({ data }: MessageEvent): void => serve(data);
