import type { Session } from "../session";
import type { HandeSystem } from "../systems/system";
import type { Table } from "../table";

/** Runs a calculation whose text goes where its table `output` says. A file gets it even if the calculation fails. */
export async function withOutput<Result>(
  session: Session,
  table: Table,
  system: HandeSystem,
  body: (write: (text: string) => void) => Promise<Result>,
): Promise<Result> {
  const output = table.table("output", { used: "filename reprint_sys" });
  const path = output.text("filename") ?? "stdout";
  if (path === "stdout") return body(session.host.write);
  const pieces = output.flag("reprint_sys") === false ? [] : [system.describe()];
  try {
    return await body((text) => void pieces.push(text));
  } finally {
    await session.host.files.write(path, (write) => write(pieces.join("")));
  }
}
