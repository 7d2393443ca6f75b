/** The Worker in workerd under load, on loopback. It prints the figures that docs/deploying.md quotes. */

import { createHash } from "node:crypto";
import { cpus } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { run } from "../src/client/index.ts";
import { findExample } from "../src/examples/index.ts";
import { STREAM_TYPE } from "../src/formats/stream.ts";
import { loadSolver } from "../src/node/index.ts";
import { startWorkerd, type Workerd } from "../test/service/workerd.ts";
import { chunkOverhead, frameFigures, median, overLimitBodies, timed, workerdUsage } from "./load-parts.ts";

const { values } = parseArgs({ options: { only: { type: "string" }, clients: { type: "string", default: "200" } } });
const CLIENTS = Math.min(500, Number(values.clients));
const SCENES = 20;
const LONGEST_PART_MS = 400_000;
/** Dollars, on the Workers Paid plan, beyond what it includes. */
const PRICE = { cpuMs: 0.02e-6, request: 0.3e-6 };

const ellipse = findExample("falling-ellipse")?.scene as Record<string, unknown>;
const solver = loadSolver();

function report(name: string, figure: string, passed?: boolean): void {
  console.log(`${name.padEnd(48)}${figure}${passed === false ? "  MISSED" : ""}`);
  if (passed === false) process.exitCode = 1;
}

type Tally = Record<"requests" | "solved" | "serverErrors" | "retries", number>;

/** Runs scenes through the client, and keeps count of what the server said. */
function audience(server: Workerd): { tally: Tally; watch(scene: unknown): Promise<string> } {
  const tally = { requests: 0, solved: 0, serverErrors: 0, retries: 0 };
  const counting = async (url: string, init: RequestInit): Promise<Response> => {
    const response = await fetch(url, init);
    tally.requests++;
    if (response.status >= 500) tally.serverErrors++;
    if (response.headers.get("cutwater-cache") === "miss") tally.solved++;
    return response;
  };
  /** A digest of every frame and of the result. */
  async function watch(scene: unknown, signal: AbortSignal): Promise<string> {
    const viewing = run(scene, { endpoint: server.url, fetch: counting, signal, onRetry: () => tally.retries++ });
    const digest = createHash("sha256");
    for await (const frame of viewing) digest.update(frame.bytes);
    return digest.update(JSON.stringify(await viewing.finish())).digest("hex");
  }
  return { tally, watch: (scene: unknown) => watch(scene, AbortSignal.timeout(LONGEST_PART_MS)) };
}

async function withServer<T>(use: (server: Workerd) => Promise<T>): Promise<T> {
  const server = await startWorkerd();
  try {
    return await use(server);
  } finally {
    await server.stop();
  }
}

/** Of the whole process, so with its garbage, its sockets and the local Cache API, which no isolate is charged for. */
function memoryGrowth({ pid }: Workerd): () => string {
  const before = workerdUsage(pid).peakBytes;
  return () => `grew by ${((workerdUsage(pid).peakBytes - before) / 1e6).toFixed(0)} MB`;
}

/** Runs the scenes at once on a new server, and compares each with its solo run. */
function crowd(name: string, scenes: unknown[], solo: string[]): Promise<void> {
  return withServer(async (server) => {
    const { tally, watch } = audience(server);
    const growth = memoryGrowth(server);
    let [held, watching] = [0, true];
    const gauge = (async () => {
      for (; watching; await sleep(500)) {
        const health = await fetch(`${server.url}/api/v1/health`).then(
          (answer) => answer.json(),
          () => undefined,
        );
        held = Math.max(held, health?.heldBytes ?? 0);
      }
    })();
    const [digests, ms] = await timed(() => Promise.all(scenes.map(watch))).finally(() => {
      watching = false;
    });
    await gauge;
    const equal = digests.filter((digest, index) => digest === solo[index % solo.length]).length;
    const { requests, solved, serverErrors, retries } = tally;
    report(name, `${(ms / 1000).toFixed(1)} s, ${requests} requests, ${solved} solved, ${retries} retried`);
    report("  answers equal to the solo run's", `${equal} of ${scenes.length}`, equal === scenes.length);
    report("  5xx", String(serverErrors), serverErrors === 0);
    report("  most memory in the budget", `${(held / 1e6).toFixed(0)} MB; workerd ${growth()}`);
  });
}

async function repeats(server: Workerd, name: string, route: string, request: unknown): Promise<void> {
  const init = { method: "POST", body: JSON.stringify(request), headers: { accept: STREAM_TYPE } };
  const ask = async (): Promise<number> =>
    (await timed(async () => (await fetch(`${server.url}/api/v1/${route}`, init)).arrayBuffer()))[1];
  const first = await ask();
  const again: number[] = [];
  for (let i = 0; i < 9; i++) again.push(await ask());
  const ratio = first / median(again);
  report(name, `${first.toFixed(0)} ms, then ${median(again).toFixed(1)} ms: ${ratio.toFixed(0)} times`, ratio >= 20);
}

const parts: Record<string, () => Promise<void>> = {
  async frames() {
    const { bytes, error, encodeMs, count } = await frameFigures(solver, ellipse);
    report(`Falling ellipse, mean of ${count} frames`, `${(bytes / 1000).toFixed(1)} kB`, bytes <= 15_000);
    report("  worst error over the field's range", `${(100 * error).toFixed(3)}%`, error < 0.001);
    report("  encoding a frame, median", `${encodeMs.toFixed(1)} ms`);
  },

  chunk: () =>
    withServer(async (server) => {
      const { node, workerd, ratio, cpuRatio } = await chunkOverhead(solver, server, ellipse);
      const times = `${workerd.toFixed(0)} ms against ${node.toFixed(0)} ms in one Node run`;
      report("20 steps in workerd, from a state, with frames", `${times}: ${ratio.toFixed(2)}`, ratio <= 1.3);
      report("  the same in CPU time", cpuRatio.toFixed(2));
    }),

  refusals: () =>
    withServer(async (server) => {
      for (const [name, body] of Object.entries(overLimitBodies(ellipse))) {
        const growth = memoryGrowth(server);
        const [answer, ms] = await timed(() => fetch(`${server.url}/api/v1/chunk`, { method: "POST", body }));
        const { status } = await answer.json();
        const figure = `${status} in ${ms.toFixed(0)} ms; workerd ${growth()}`;
        report(`Refusing ${name}`, figure, ms < 1000 && (status === 413 || status === 422));
      }
    }),

  async class() {
    const solo = await withServer(async (server) => {
      const { tally, watch } = audience(server);
      const before = workerdUsage(server.pid).cpuMs;
      const [digest, ms] = await timed(() => watch(ellipse));
      const cpuMs = workerdUsage(server.pid).cpuMs - before || ms;
      const dollars = cpuMs * PRICE.cpuMs + tally.requests * PRICE.request;
      report("One falling ellipse", `${(ms / 1000).toFixed(1)} s, ${tally.requests} requests`);
      report("  CPU time of workerd, and its price", `${(cpuMs / 1000).toFixed(1)} s, $${dollars.toFixed(5)}`);
      const [, againMs] = await timed(() => watch(ellipse));
      report("  the same again", `${againMs.toFixed(0)} ms: ${(ms / againMs).toFixed(0)} times`, ms / againMs >= 20);
      await repeats(server, "The steady cylinder, and its repeats", "solve", findExample("cylinder-steady")?.scene);
      return digest;
    });
    await crowd(`${CLIENTS} clients open the falling ellipse`, Array(CLIENTS).fill(ellipse), [solo]);
  },

  async scenes() {
    const time = { step: 0.001, end: 0.04 };
    const scenes = Array.from({ length: SCENES }, (_, i) => ({ ...ellipse, time, fluid: { viscosity: 1 + i / 10 } }));
    const solo = await withServer(async (server) => {
      const digests: string[] = [];
      for (const scene of scenes) digests.push(await audience(server).watch(scene));
      return digests;
    });
    await crowd(`${SCENES} full-size scenes of 40 steps at once`, scenes, solo);
  },
};

if (values.only && !(values.only in parts)) throw new Error(`--only takes one of ${Object.keys(parts).join(", ")}.`);
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const [name, part] of Object.entries(parts)) if (!values.only || values.only === name) await part();
