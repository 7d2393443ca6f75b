// npm start [-- --port N] [--host ADDRESS]: the Worker and the viewer in workerd.
import { createServer } from "node:net";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { build } from "./parts.js";
import { main, root } from "./process.js";

const DEFAULT_PORT = 8787;

/**
 * Why nothing can listen there, if so. wrangler's own answer is a stack trace.
 * @param {number} port
 * @param {string} host
 * @returns {Promise<Error | undefined>}
 */
function obstacle(port, host) {
  return new Promise((resolve) => {
    const server = createServer().once("error", resolve);
    server.listen(port, host, () => server.close(() => resolve(undefined)));
  });
}

/**
 * @param {string | undefined} wanted
 * @param {string} host
 */
async function choosePort(wanted, host) {
  if (wanted === undefined) return (await obstacle(DEFAULT_PORT, host)) ? 0 : DEFAULT_PORT;
  if (!/^\d+$/.test(wanted) || Number(wanted) > 65535) {
    throw new Error(`--port must be a whole number from 0 to 65535, not "${wanted}".`);
  }
  const error = await obstacle(Number(wanted), host);
  if (error) throw new Error(`${error.message}. Choose another port, or --port 0 for any free one.`);
  return Number(wanted);
}

await main(async () => {
  const { values } = parseArgs({ options: { port: { type: "string" }, host: { type: "string" } } });
  const hostname = values.host ?? "127.0.0.1";
  await build(["wasm", "viewer"]);
  const port = await choosePort(values.port, hostname);

  Object.assign(process.env, {
    WRANGLER_SEND_METRICS: "false",
    WRANGLER_SEND_ERROR_REPORTS: "false",
    WRANGLER_HIDE_BANNER: "true",
    CLOUDFLARE_CF_FETCH_ENABLED: "false",
  });
  // In this process rather than as a child: its exit hook then ends workerd, whichever signal stops us.
  const { unstable_startWorker } = await import("wrangler");
  const worker = await unstable_startWorker({
    config: join(root, "wrangler.toml"),
    dev: { server: { hostname, port }, inspector: false, remote: false, logLevel: "warn" },
  });
  const url = await worker.url;
  const health = await worker.fetch(new URL("/api/v1/health", url).href);
  await health.arrayBuffer();
  if (health.status >= 500) throw new Error(`The Worker did not start: its health check gave ${health.status}.`);
  console.log(`Cutwater is running in workerd at ${url.origin}\nPress Ctrl-C to stop.`);
});
