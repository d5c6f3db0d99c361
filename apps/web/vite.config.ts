import { defineConfig, type Plugin } from "vite";
import { licenceNotices } from "../../tooling/build/bundled-licences";
import { ISOLATION_HEADERS } from "../cli/src/web-headers";
import { gallery } from "./scripts/gallery";

// Nothing is fetched from, or sent to, another origin, and no text becomes a script.
const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self' blob:; style-src 'self' 'unsafe-inline'; " +
  "img-src 'self' data:; base-uri 'none'; form-action 'none'";

const policy: Plugin = {
  name: "policy",
  apply: "build",
  transformIndexHtml: () => [
    {
      tag: "meta",
      attrs: { "http-equiv": "Content-Security-Policy", content: POLICY },
      injectTo: "head-prepend",
    },
  ],
};

const bundled = new Set<string>();

/** Workers are bundled first, so the page's own pass writes the notices of both. */
function licences(writes: boolean): Plugin {
  return {
    name: "licences",
    generateBundle(_, bundle): void {
      for (const part of Object.values(bundle))
        if (part.type === "chunk") for (const id of part.moduleIds) bundled.add(id.replace("\0", ""));
      if (writes)
        this.emitFile({
          type: "asset",
          fileName: "THIRD-PARTY-NOTICES.txt",
          source: licenceNotices([...bundled]),
        });
    },
  };
}

const withoutUnused: Plugin = {
  name: "without-unused",
  generateBundle(_, bundle): void {
    // OpenChemLib's force-field tables, which reading SMILES does not need.
    for (const name of Object.keys(bundle)) if (/resources-.*\.json$/.test(name)) delete bundle[name];
  },
};

export default defineConfig({
  base: "./",
  plugins: [gallery(), policy, licences(true), withoutUnused],
  worker: { format: "es", plugins: () => [licences(false), withoutUnused] },
  server: { headers: ISOLATION_HEADERS },
  build: { target: "es2022", chunkSizeWarningLimit: 8000, reportCompressedSize: false },
});
