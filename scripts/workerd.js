// The bundle that `wrangler deploy` would upload, served by workerd with the settings of wrangler.toml.
// `wrangler dev` puts a proxy in front, which under load answers 503 to a POST that meets a closing connection.
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { root } from "./process.js";

const config = join(root, "wrangler.toml");

/** Keeps wrangler from calling out. */
const QUIET = {
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
};

/** The Worker's modules, the main one first. */
async function bundle() {
  const folder = mkdtempSync(join(tmpdir(), "cutwater-worker-"));
  try {
    const wrangler = join(root, "node_modules/wrangler/bin/wrangler.js");
    await promisify(execFile)(process.execPath, [wrangler, "deploy", "--dry-run", "-c", config, "--outdir", folder]);
    const names = ["worker.js", ...readdirSync(folder).filter((name) => name.endsWith(".wasm"))];
    return names.map((name) => ({
      type: name.endsWith(".wasm") ? "CompiledWasm" : "ESModule",
      path: join(root, name),
      contents: readFileSync(join(folder, name)),
    }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Serves until this process ends. `CUTWATER_` variables of the environment override those of wrangler.toml.
 * @param {string} host
 * @param {number} port
 * @returns {Promise<string>} The server's origin.
 */
export async function serveInWorkerd(host, port) {
  Object.assign(process.env, QUIET);
  const [modules, wrangler, { Miniflare }] = await Promise.all([bundle(), import("wrangler"), import("miniflare")]);
  const { bindings, assets, ...options } = wrangler.unstable_getMiniflareWorkerOptions(config).workerOptions;
  const variables = Object.entries(process.env).filter(([name]) => name.startsWith("CUTWATER_"));
  // wrangler leaves this setting out of the options that it gives.
  const routing = { user_worker: wrangler.unstable_readConfig({ config }).assets.run_worker_first };

  const miniflare = new Miniflare({
    ...options,
    host,
    port,
    cf: false,
    modules,
    modulesRoot: root,
    bindings: { ...bindings, ...Object.fromEntries(variables) },
    assets: { ...assets, routerConfig: { ...assets?.routerConfig, static_routing: routing } },
  });
  const url = await miniflare.ready;
  const health = await miniflare.dispatchFetch(new URL("/api/v1/health", url));
  const answer = await health.text();
  if (!health.ok) throw new Error(`The Worker did not start: ${answer}`);
  return url.origin;
}
