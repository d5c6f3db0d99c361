import type { ComplexTensor, Tensor } from "@manybody/core";
import { type JobFiles, readWhole } from "../files";

export async function readArray(files: JobFiles, file: string): Promise<Tensor | ComplexTensor> {
  return (await import("@manybody/format-npz")).readNpy(await readWhole(files, file), { file });
}
