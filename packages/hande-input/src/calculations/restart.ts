// Numbered checkpoints, as HANDE has them. One file serves any number of ranks.

import type { JobFiles } from "@manybody/jobs";
import { readCheckpoint, writeCheckpoint } from "@manybody/jobs/qmc";
import type { Checkpoint } from "@manybody/qmc";
import type { Session } from "../session";
import type { Table } from "../table";

const nameOf = (index: number): string => `manybody.RS.${index}.h5`;

function firstFree(files: JobFiles): number {
  let index = 0;
  while (files.readOutput?.(nameOf(index))) index++;
  return index;
}

/** `true` stands for the first number that is free. */
export const restartName = (files: JobFiles, index: number | true): string =>
  nameOf(index === true ? firstFree(files) : index);

/** `true` stands for the last number that is taken. */
export async function readRestart(files: JobFiles, table: Table, index: number | true): Promise<Checkpoint> {
  const number = index === true ? Math.max(0, firstFree(files) - 1) : index;
  const remedy = files.readOutput?.(`HANDE.RS.${number}.p0.H5`)
    ? "HANDE's own restart files cannot be read, so start afresh"
    : "Run with restart = { write = true } first";
  return (
    (await readCheckpoint(files, nameOf(number))) ??
    table.fail("read", `There is no ${nameOf(number)}. ${remedy}.`)
  );
}

export async function redistribute(session: Session, argument: unknown): Promise<undefined> {
  const { files, isDryRun } = session.host;
  const table = session.table(argument, { used: "read write", ignored: "nprocs move_frequency sys" });
  const [read, write] = ["read", "write"].map((key) => table.index(key) ?? true);
  if (isDryRun) return;
  const checkpoint = await readRestart(files, table, read);
  session.host.write(
    ` Wrote ${await writeCheckpoint(files, restartName(files, write), checkpoint)}, which any number of ranks can read.\n`,
  );
}
