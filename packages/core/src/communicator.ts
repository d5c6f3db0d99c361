/** One of several processes or threads that work together. */
export interface Communicator {
  /** From 0. */
  readonly rank: number;
  readonly size: number;
  /** How many share this one's memory, itself included. Default 1. */
  readonly ranksOnMachine?: number;
  /**
   * Sends `parts[r]` to rank r, and returns what each rank has sent to this one. It waits until every rank has
   * called it. What it returns is valid until the next call.
   */
  allToAll(parts: readonly Int32Array[]): Int32Array[];
}
