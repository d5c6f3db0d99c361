import { locateError } from "@manybody/core";
import type { ZodString } from "zod";
import type { Fields } from "../schema/fields";

export const fileKey = ({ z }: Fields): ZodString => z.string().describe("Relative to the job file.");

/** Places an error at the key that names the file. */
export async function reading<Result>(step: () => Promise<Result>, key = "file"): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    throw locateError(error, { key: [key] });
  }
}
