import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "../../tooling/checks/chromium";

export default defineConfig({
  testDir: "e2e",
  fullyParallel: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 40_000 },
  reporter: "list",
  use: { launchOptions: chromiumOptions(), viewport: { width: 1366, height: 800 } },
});
