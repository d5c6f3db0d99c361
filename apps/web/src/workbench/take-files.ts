import { modelChanges } from "../editors/starters";
import { helper } from "./runner";
import type { Work } from "./work";

/** A job replaces the open one, a file that the job names joins it, and any other becomes its model. */
export async function takeFiles(work: Work, files: readonly File[]): Promise<string | undefined> {
  const isJobLike = ({ name }: File): number =>
    Number(/\.ya?ml$/i.test(name)) + Number(/\.(ya?ml|json)$/i.test(name));
  let models = 0;
  for (const file of [...files].sort((a, b) => isJobLike(b) - isJobLike(a))) {
    const model = Object(work.get(["model"]));
    const isNamed = Object.values(model).some(
      (value) => typeof value === "string" && value.replace(/.*[/\\]/, "") === file.name,
    );
    if (isNamed) {
      work.replace({ files: { ...work.state.value.files, [file.name]: file } });
      continue;
    }
    if (models++ > 0) return `A job has one model, so "${file.name}" was left out.`;
    const identity = await helper.ask("identify", file);
    if (identity.kind === "job" || !work.isReadable.value)
      work.replace({ text: identity.kind === "job" ? identity.text : "", files: {} });
    if (identity.kind === "job") continue;
    const keepsType = "molecule" in identity.model && ["huckel", "hubbard"].includes(model.type);
    const next = keepsType ? { ...identity.model, type: model.type } : identity.model;
    work.change(
      [[["title"], file.name.replace(/\.[^.]*$/, "") || file.name], ...modelChanges(work, next)],
      identity.needsFile ? { [file.name]: file } : {},
    );
  }
  return undefined;
}
