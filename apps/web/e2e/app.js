// The app as `manybody web` serves it, and what the tests do with it.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { test as base, expect } from "@playwright/test";

const COMMAND = fileURLToPath(new URL("../../cli/bin/manybody.js", import.meta.url));

export const commandLine = (...words) =>
  JSON.parse(
    execFileSync(process.execPath, [COMMAND, ...words, "--json"], { encoding: "utf8", stdio: "pipe" }),
  );
export const close = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

export const test = base.extend({
  address: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads this pattern to learn what a fixture needs.
    async ({}, use) => {
      const server = spawn(process.execPath, [COMMAND, "web", "--port", "0", "--json"]);
      await use(JSON.parse(await once(server.stdout, "data")).url);
      server.kill();
    },
    { scope: "worker" },
  ],

  async app({ page, address }, use, info) {
    const problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on(
      "request",
      (request) =>
        /^http:\/\/127\.0\.0\.1:|^blob:|^data:/.test(request.url()) || problems.push(request.url()),
    );
    const button = (name, within = page) => within.getByRole("button", { name, exact: true });
    const app = {
      button,
      yaml: page.getByLabel("Job file (YAML)"),
      size: page.getByRole("status", { name: "Size of the job" }),
      open: (route = "") => page.goto(`${address}#/${route}`),
      tab: (name) => page.getByRole("tab", { name }).click(),
      group: (name) => page.getByRole("group", { name, exact: true }),
      finished: () => expect(page.getByText(/^Finished in/)).toBeVisible(),
      async write(text) {
        await app.open("new/lattice");
        await app.yaml.fill(text);
      },
      async run() {
        await button("Run").click();
        await app.finished();
      },
      async energies() {
        const cells = page
          .getByRole("region", { name: "Energies", exact: true })
          .locator("tbody td:nth-child(2)");
        return (await cells.allTextContents()).map((text) => Number(text.replace("−", "-")));
      },
      /** The path of the file that a click brings. */
      async saved(target) {
        const [download] = await Promise.all([page.waitForEvent("download"), target.click()]);
        await download.saveAs(info.outputPath(download.suggestedFilename()));
        return info.outputPath(download.suggestedFilename());
      },
      async download(group, name) {
        await page.locator("summary", { hasText: "Download" }).click();
        const path = await app.saved(app.group(group).getByRole("button", { name }));
        await page.keyboard.press("Escape");
        return path;
      },
      async link() {
        await page.locator("summary", { hasText: "Share" }).click();
        await expect(page.getByLabel("Link")).toHaveValue(/#\/link\//);
        return page.getByLabel("Link").inputValue();
      },
      drop: (files) =>
        page.evaluate(
          (all) => {
            const dataTransfer = new DataTransfer();
            for (const [name, bytes] of all) dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
            document.body.dispatchEvent(
              new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }),
            );
          },
          Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]),
        ),
    };
    await use(app);
    expect(problems).toEqual([]);
  },
});

export const fixture = (name) => readFileSync(new URL(`../test/fixtures/${name}`, import.meta.url), "utf8");

export const ring = (sites, tasks = "[{ type: eigenstates, count: 2 }]") =>
  `model: { type: hubbard, lattice: { shape: chain, size: [${sites}] }, t: 1, U: 4 }\ntasks: ${tasks}\n`;

const hexagon = (element, radius) =>
  [0, 1, 2, 3, 4, 5].map(
    (at) => `${element} ${radius * Math.cos((at * Math.PI) / 3)} ${radius * Math.sin((at * Math.PI) / 3)} 0`,
  );
export const BENZENE = ["12", "benzene", ...hexagon("C", 1.4), ...hexagon("H", 2.49), ""].join("\r\n");
