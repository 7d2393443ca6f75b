import { fileURLToPath } from "node:url";
import { defaultClientConditions, defineConfig } from "vite";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  root: here("."),
  base: "./",
  logLevel: "warn",
  resolve: {
    // deck.gl's build without WebGPU is much smaller.
    conditions: ["visgl:webgl-only", ...defaultClientConditions],
    alias: [{ find: /^(mjolnir\.js|@loaders\.gl\/(core|images))$/, replacement: here("render/unused-by-deck.ts") }],
  },
  build: {
    outDir: here("../dist/viewer"),
    emptyOutDir: true,
    target: "es2023",
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    modulePreload: { polyfill: false },
    rolldownOptions: {
      // The worker is an ordinary chunk of this one build, so it shares the scene code and the codecs with the page.
      input: { index: here("index.html"), embed: here("embed.html"), "cutwater-view": here("element/index.ts") },
      output: {
        entryFileNames: ({ name }) => (name === "cutwater-view" ? "cutwater-view.js" : "assets/[name]-[hash].js"),
      },
    },
  },
});
