// Under mpirun or srun, the first rank runs the command and the others serve it.

import { availableParallelism, cpus } from "node:os";
import { setTimeout } from "node:timers/promises";
import type { Communicator } from "@manybody/core";
import { releaseRanks, serveJobs } from "@manybody/jobs";
import { setThreadCount, threadCount } from "@manybody/linalg";
import { connectMpi, launchedRanks } from "@manybody/mpi";
import { EXIT_BUG, toFailure } from "./failure";
import { printMessage } from "./terminal";

const GRACE_MILLISECONDS = 2000;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** The first signal asks the run to stop, and a second one ends the process as usual. */
export function trapInterrupts(stop: () => void): () => void {
  for (const signal of SIGNALS) process.once(signal, stop);
  return () => {
    for (const signal of SIGNALS) process.off(signal, stop);
  };
}

export async function onFirstRank(
  command: (communicator?: Communicator) => Promise<void>,
  load?: Parameters<typeof serveJobs>[1],
): Promise<void> {
  if (launchedRanks() === 1) return command();
  let world: ReturnType<typeof connectMpi> | undefined;
  try {
    world = connectMpi();
    // Ranks that the launcher has not bound to processors of their own would otherwise all use every one.
    if (!process.env.MANYBODY_THREADS && availableParallelism() === cpus().length)
      setThreadCount(Math.max(1, Math.floor(threadCount() / (world.ranksOnMachine ?? 1))));
    if (world.rank > 0) {
      // They must outlive a signal, to hand the first rank their walkers.
      trapInterrupts(() => undefined);
      await serveJobs(world, load);
    } else {
      await command(world);
      // After a failure the others may be in the middle of an exchange.
      if (process.exitCode)
        await new Promise((flushed) => process.stdout.write("", flushed)).then(() =>
          world?.abort(Number(process.exitCode)),
        );
      await releaseRanks(world);
    }
    world.close();
  } catch (error) {
    // The first rank mostly meets the same error, and has the finished results to print.
    if (world?.rank) await setTimeout(GRACE_MILLISECONDS);
    const { message, status = EXIT_BUG } = toFailure(error);
    printMessage("error", world ? `rank ${world.rank}: ${message}` : message);
    process.exitCode = status;
    world?.abort(status);
  }
}
