// Under mpirun or srun, the first rank runs the command and the others serve it.

import type { Communicator } from "@manybody/core";
import { connectMpi, launchedRanks } from "@manybody/mpi";
import { EXIT_BUG, toFailure } from "./failure";
import { printMessage } from "./terminal";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** The first signal asks the run to stop, and a second one ends the process as usual. */
export function trapInterrupts(stop: () => void): () => void {
  for (const signal of SIGNALS) process.once(signal, stop);
  return () => {
    for (const signal of SIGNALS) process.off(signal, stop);
  };
}

export async function onFirstRank(command: (communicator?: Communicator) => Promise<void>): Promise<void> {
  if (launchedRanks() === 1) return command();
  let world: ReturnType<typeof connectMpi> | undefined;
  try {
    world = connectMpi();
    const { dismissRanks, serveRanks } = await import("@manybody/qmc");
    if (world.rank > 0) {
      // They must outlive a signal, to hand the first rank their walkers.
      trapInterrupts(() => undefined);
      serveRanks(world);
    } else {
      await command(world);
      // After a failure the others may be in the middle of an exchange.
      if (process.exitCode)
        await new Promise((flushed) => process.stdout.write("", flushed)).then(() =>
          world?.abort(Number(process.exitCode)),
        );
      dismissRanks(world);
    }
    world.close();
  } catch (error) {
    const { message, status = EXIT_BUG } = toFailure(error);
    printMessage("error", world ? `rank ${world.rank}: ${message}` : message);
    process.exitCode = status;
    world?.abort(status);
  }
}
