import { expect } from "@playwright/test";
import axe from "axe-core";
import { test } from "./app.js";

for (const [colorScheme, width] of [
  ["light", 1366],
  ["dark", 375],
]) {
  test(`every screen passes axe and fits ${width} pixels, in ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    async function check() {
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run());
      expect(
        violations.flatMap(({ id, nodes }) =>
          nodes.slice(0, 2).map(({ html }) => `${id}: ${html.slice(0, 150)}`),
        ),
      ).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
    await app.open();
    await check();
    for (const kind of ["lattice", "molecule"]) {
      await app.open(`new/${kind}`);
      await expect(page.getByRole("listbox")).toBeVisible();
      await expect(app.yaml).toHaveValue(kind === "lattice" ? /unitcell/ : /smiles/);
      await check();
    }
    await app.open("example/heisenberg-ring");
    await app.finished();
    await expect(page.locator(".chart svg")).toHaveCount(2);
    await check();
    await app.tab("Tasks");
    await check();
  });
}

test("a bond is drawn, and the job is run, by keyboard alone", async ({ app, page }) => {
  await app.open("new/lattice");
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  async function tabTo(target, key = "Tab") {
    await expect(target).toBeVisible();
    for (
      let steps = 0;
      steps < 120 && !(await target.evaluate((own) => own === document.activeElement));
      steps++
    )
      await press(key);
    await expect(target).toBeFocused();
  }
  await tabTo(app.button("Draw a bond"));
  await press("Enter", "Tab", "Enter", ...Array(4).fill("ArrowRight"), "Enter");
  await expect(app.yaml).toHaveValue(/translation: \[ 1, 1 \]/);
  await press("Control+Enter");
  await app.finished();
  await tabTo(page.getByRole("tab", { name: "Results" }));
  await press("ArrowLeft");
  await expect(page.getByLabel("Count")).toBeVisible();
});
