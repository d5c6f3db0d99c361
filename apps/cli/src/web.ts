// Serves the web app on this machine alone.

import { existsSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, extname, join } from "node:path";
import { InputError } from "@manybody/core";
import { toFailure } from "./failure";
import { report } from "./outcome";
import { ISOLATION_HEADERS } from "./web-headers";

// A browser keeps saved jobs by port, so the default must stay.
export const DEFAULT_PORT = 6269;
const LOOPBACK = "127.0.0.1";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** By address. A request is only ever looked up here, never turned into a path, and links are not followed. */
function filesUnder(folder: string, address = "/"): [string, string][] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry): [string, string][] => {
    if (entry.isDirectory()) return filesUnder(join(folder, entry.name), `${address}${entry.name}/`);
    return entry.isFile() ? [[address + entry.name, join(folder, entry.name)]] : [];
  });
}

async function answer(
  files: Map<string, string>,
  { method, url = "" }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const address = url.split("?")[0];
  const path = files.get(address === "/" ? "/index.html" : address);
  const isRead = method === "GET" || method === "HEAD";
  const content = isRead && path ? await readFile(path).catch(() => undefined) : undefined;
  response.writeHead(content ? 200 : isRead ? 404 : 405, {
    ...ISOLATION_HEADERS,
    "Content-Type": TYPES[content ? extname(path as string) : ".txt"] ?? "application/octet-stream",
    "X-Content-Type-Options": "nosniff",
    // The name of an asset changes with its content.
    "Cache-Control": content && address.startsWith("/assets/") ? "max-age=31536000, immutable" : "no-cache",
  });
  response.end(content ?? (isRead ? "Not found.\n" : "This server only hands out files.\n"));
}

export async function serveWeb({ port, json }: { port: number; json?: boolean }): Promise<void> {
  try {
    if (port < 0 || port > 65535)
      throw new InputError("--port: give a number from 1 to 65535, or 0 for any free port.");
    const folder = join(dirname(__filename), "web");
    if (!existsSync(folder))
      throw new InputError("The web app is missing from this installation. Install or build manybody again.");
    const files = new Map(filesUnder(folder));
    // Loading this would slow the start of every other command.
    const { createServer } = await import("node:http");
    const server = createServer((request, response) => answer(files, request, response));
    await new Promise<void>((resolve, reject) =>
      server.once("error", reject).listen(port, LOOPBACK, resolve),
    ).catch(({ code }: NodeJS.ErrnoException) => {
      throw new InputError(
        `Port ${port} is ${code === "EADDRINUSE" ? "in use, perhaps by another manybody web" : `not available (${code})`}. Choose another with --port.`,
      );
    });
    const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
    process.stdout.write(
      json
        ? `${JSON.stringify({ formatVersion: 1, url })}\n`
        : `manybody runs at ${url}\nStop it with Ctrl+C.\n`,
    );
  } catch (error) {
    report({ json }, undefined, toFailure(error));
  }
}
