import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";

const COMMAND = fileURLToPath(new URL("../bin/manybody.js", import.meta.url));

test("the server is on loopback, isolates the page, and gives out the app alone", async () => {
  const server = spawn(process.execPath, [COMMAND, "web", "--port", "0", "--json"]);
  onTestFinished(() => server.kill());
  const { hostname, port } = new URL(JSON.parse(await once(server.stdout, "data")).url);
  expect(hostname).toBe("127.0.0.1");
  // Unlike fetch, this sends the path as it is written.
  const ask = async (path, method = "GET") =>
    (await once(request({ hostname, port, path, method }).end(), "response"))[0].resume();

  expect((await ask("/?x")).headers).toMatchObject({
    "content-type": "text/html; charset=utf-8",
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
  });
  expect((await ask("/icon.svg")).statusCode).toBe(200);
  for (const path of [
    "/../main.cjs",
    "/%2e%2e/main.cjs",
    "/..%2fmain.cjs",
    "/..\\main.cjs",
    "/assets/../../main.cjs",
    `/${COMMAND}`,
    "/assets/",
    "/%",
    "/%00",
  ])
    expect((await ask(path)).statusCode, path).toBe(404);
  expect((await ask("/", "POST")).statusCode).toBe(405);

  const second = spawnSync(process.execPath, [COMMAND, "web", "--port", port], { encoding: "utf8" });
  expect([second.status, second.stderr]).toEqual([2, expect.stringContaining("in use")]);
});
