import { expect } from "@playwright/test";
import { BENZENE, fixture, ring, test } from "./app.js";

test("after a reload the job, its file and its result are there, and so is a named structure", async ({
  app,
  page,
}) => {
  await app.open();
  await app.drop({ "ring.xyz": BENZENE });
  await expect(page.getByLabel("Job title")).toHaveValue("ring");
  await page.getByLabel("Job title").fill("My ring");
  await page.getByLabel("Name of this structure").fill("Six carbons");
  await app.button("Save").click();
  await app.run();
  const energies = await app.energies();
  await page.reload();
  await expect(app.size).toContainText("400 states");
  await app.tab("Results");
  await expect.poll(app.energies).toEqual(energies);

  await page.getByRole("link", { name: "Lattice" }).click();
  await app.button("Use Six carbons").click();
  await expect(app.group("π system")).toContainText("6 atoms");
  await page.getByRole("link", { name: "Saved" }).click();
  await expect(page.getByRole("listitem")).toHaveText([/Untitled ppp job/, /My ring/, /Six carbons/]);
  page.once("dialog", (dialog) => dialog.accept());
  await app.button("Delete My ring").click();
  await expect(page.getByRole("listitem")).toHaveCount(2);
});

test("a link carries a job and its file to another browser, and its text stays text", async ({
  app,
  page,
  browser,
}) => {
  const markup = "<img src=x onerror=alert(1)><b id=injected>";
  await app.write(
    `title: "${markup}"\nmodel: { type: ppp, molecule: ring.xyz }\ntasks: [{ type: eigenstates, count: 2, observables: { "${markup}": n(0) } }]\n`,
  );
  await app.drop({ "ring.xyz": BENZENE });
  await app.run();
  const link = await app.link();

  const other = await (await browser.newContext()).newPage();
  await other.goto(link);
  await expect(other.getByLabel("Job title")).toHaveValue(markup);
  await app.button("Run", other).click();
  await expect(other.getByRole("columnheader", { name: markup })).toBeVisible();
  expect(await other.locator(".headline").textContent()).toBe(await page.locator(".headline").textContent());
  await page.getByRole("link", { name: "Saved" }).click();
  await expect(page.getByRole("link", { name: markup })).toBeVisible();
  for (const own of [page, other]) await expect(own.locator("#injected, img[src=x]")).toHaveCount(0);

  await other.goto(link.slice(0, -20));
  await expect(other.getByRole("alert")).toContainText("damaged");
});

test("what version 1 stored opens whole, and what a later version stored is left alone", async ({
  app,
  page,
}) => {
  await app.open("saved");
  await expect(page.getByRole("region", { name: "Jobs" })).toBeVisible();
  const records = {
    ...JSON.parse(fixture("saved-v1.json")),
    "entry/later": { formatVersion: 99, kind: "job", name: "Later", text: ring(2), savedAt: 0 },
  };
  await page.evaluate(async (all) => {
    const opening = indexedDB.open("manybody");
    await new Promise((resolve) => opening.addEventListener("success", resolve));
    const transaction = opening.result.transaction("saved", "readwrite");
    for (const [key, value] of Object.entries(all)) {
      const blobs =
        key.startsWith("files/") &&
        Object.fromEntries(Object.entries(value).map(([name, text]) => [name, new Blob([text])]));
      transaction.objectStore("saved").put(blobs || value, key);
    }
    await new Promise((resolve) => transaction.addEventListener("complete", resolve));
  }, records);
  await app.open("job/dimer");
  await expect(app.size).toContainText("4 states");
  await app.tab("Results");
  await expect.poll(app.energies).toEqual([-1, 0]);
  await app.open("job/chain");
  await expect(app.size).toContainText("6 states");
  await app.open("job/later");
  await expect(page.getByRole("alert")).toContainText("A newer manybody");
});
