import { LimitError } from "@manybody/core";
import { expect, test } from "vitest";
import { sharedBytes, ThreadCommunicator } from "../src/ranks/shared-memory";

test("one thread's failure reaches a thread that waits for it", () => {
  const buffer = new SharedArrayBuffer(sharedBytes(2));
  new ThreadCommunicator(1, 2, buffer).fail(new LimitError("No memory is left."));
  expect(() => new ThreadCommunicator(0, 2, buffer).allToAll([new Int32Array(1), new Int32Array(1)])).toThrow(
    new LimitError("Rank 1 failed: No memory is left."),
  );
});
