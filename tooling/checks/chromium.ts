import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** The browser that `CHROMIUM` names or that is on the path, else Playwright's own. */
export function chromiumOptions(): { executablePath?: string; args: string[] } {
  const candidates = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return {
    executablePath: process.env.CHROMIUM ?? candidates.find(existsSync),
    args: ["--disable-quic", "--disable-gpu"],
  };
}
