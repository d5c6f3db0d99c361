import { cpSync } from "node:fs";

cpSync("node_modules/@manybody/web/dist", "dist/web", { recursive: true });
