import { cpSync } from "node:fs";

cpSync("node_modules/@manybody/web/dist", "dist/web", { recursive: true });
// Lua's interpreter looks for this beside its script.
cpSync("node_modules/wasmoon/dist/glue.wasm", "dist/glue.wasm");
