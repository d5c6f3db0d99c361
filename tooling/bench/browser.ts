// The web app beside the command line, each timed from the user's action to the result.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { chromiumOptions } from "../checks/chromium";
import { manybody, printTable, requireAgreement, type Settings, writeJob } from "./contest";
import { COMMAND, median } from "./processes";

const JOB = {
  model: { type: "hubbard", lattice: { shape: "chain", size: [12] }, t: 1, U: 4 },
  tasks: [{ type: "eigenstates" }],
};

export async function browserAgainstNode(settings: Settings): Promise<void> {
  const node = manybody(writeJob(settings, "ring", JOB), settings);
  const server = spawn(process.execPath, [COMMAND, "web", "--port", "0", "--json"]);
  const { url } = JSON.parse(String(await once(server.stdout, "data")));
  const browser = await chromium.launch(chromiumOptions());
  const [inNode, inBrowser]: number[][] = [[], []];
  let firstLoad = 0;
  try {
    for (let round = 0; round < settings.repeats; round++) {
      const { seconds, energy } = node.run();
      inNode.push(seconds);
      // A new profile each time, so that no code is compiled yet.
      const page = await browser.newPage();
      const bodies: Promise<Buffer>[] = [];
      page.on("response", (response) => bodies.push(response.body()));
      await page.goto(url, { waitUntil: "networkidle" });
      page.removeAllListeners("response");
      firstLoad = (await Promise.all(bodies)).reduce((total, body) => total + gzipSync(body).length, 0);
      await page.goto(`${url}#/new/lattice`);
      await page.getByLabel("Job file (YAML)").fill(JSON.stringify(JOB));
      await page.getByText("853,776").waitFor();
      const elapsed = await page.evaluate<number>(`new Promise((resolve) => {
        const start = performance.now();
        new MutationObserver(() => document.querySelector(".headline") && resolve(performance.now() - start))
          .observe(document.body, { childList: true, subtree: true });
        document.querySelector(".run").click();
      })`);
      inBrowser.push(elapsed / 1000);
      requireAgreement(
        "The browser",
        Number.parseFloat((await page.innerText(".headline")).replace("−", "-")),
        energy,
      );
      await page.close();
    }
    printTable(
      ["Node", `Chromium ${browser.version()}`, "Ratio", "First load, gzipped"],
      [
        [
          ...[inNode, inBrowser].map((times) => `${median(times).toFixed(2)} s`),
          (median(inBrowser) / median(inNode)).toFixed(2),
          `${Math.round(firstLoad / 1000)} kB`,
        ],
      ],
    );
  } finally {
    await browser.close();
    server.kill();
  }
}
