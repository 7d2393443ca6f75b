// npm start [-- --port N] [--host ADDRESS]: the Worker and the viewer in workerd.
import { createServer } from "node:net";
import { parseArgs } from "node:util";
import { build } from "./parts.js";
import { main } from "./process.js";
import { serveInWorkerd } from "./workerd.js";

const DEFAULT_PORT = 8787;

/**
 * Why nothing can listen there, if so. workerd's own answer is a stack trace.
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
  const origin = await serveInWorkerd(hostname, port);
  console.log(`Cutwater is running in workerd at ${origin}\nPress Ctrl-C to stop.`);
});
