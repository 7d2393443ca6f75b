/** The measurements of bench/load.ts that need the solver or the operating system. */

import { readdirSync, readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { httpTransport } from "../src/client/index.ts";
import { decodeFrame, encodeFrame } from "../src/formats/index.ts";
import { compileScene, parseScene } from "../src/scene/index.ts";
import type { Solver } from "../src/solver/index.ts";

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function timed<T>(task: () => T | Promise<T>): Promise<[T, number]> {
  const start = performance.now();
  return [await task(), performance.now() - start];
}

/** Over every frame of a run, at the default fields and bits. */
export async function frameFigures(
  solver: Solver,
  scene: unknown,
): Promise<Record<"bytes" | "error" | "encodeMs" | "count", number>> {
  const simulation = solver.open(compileScene(parseScene(scene)));
  const times: number[] = [];
  let [bytes, error] = [0, 0];
  while (!simulation.done) {
    simulation.advance();
    const frame = simulation.frame();
    const [encoded, ms] = await timed(() => encodeFrame(frame));
    const decoded = decodeFrame(encoded);
    times.push(ms);
    bytes += encoded.length;
    for (const name of ["velocityX", "velocityY", "pressure"] as const) {
      error = Math.max(error, relativeError(frame[name], decoded[name] as Float32Array));
    }
  }
  simulation.close();
  return { bytes: bytes / times.length, error, encodeMs: median(times), count: times.length };
}

function relativeError(exact: Float32Array, decoded: Float32Array): number {
  let [min, max, worst] = [exact[0], exact[0], 0];
  for (let i = 0; i < exact.length; i++) {
    min = Math.min(min, exact[i]);
    max = Math.max(max, exact[i]);
    worst = Math.max(worst, Math.abs(exact[i] - decoded[i]));
  }
  return worst && worst / (max - min);
}

const CHUNK_STEPS = 20;
const WARM_UP_CHUNKS = 2;
const TIMED_CHUNKS = 11;

/** Chunks over HTTP, each followed by the same steps of one unbroken run here. Medians, in milliseconds. */
export async function chunkOverhead(
  solver: Solver,
  { url: endpoint, pid }: { url: string; pid: number },
  scene: unknown,
): Promise<Record<"node" | "workerd" | "ratio" | "cpuRatio", number>> {
  const simulation = solver.open(compileScene(parseScene(scene)));
  const transport = httpTransport(endpoint);
  const pairs: [number, number][] = [];
  const cpuRatios: number[] = [];
  let state: string | undefined;

  /** The server may close idle connections while this thread solves. A request on one fails before it is read. */
  async function timedChunk(tries = 4): Promise<[number, number]> {
    try {
      return await timed(async () => {
        for await (const event of transport.chunk({ scene, state, steps: CHUNK_STEPS })) {
          if (event.type !== "end") continue;
          state = event.state;
          return event.result.history.length;
        }
        return 0;
      });
    } catch (error) {
      if (tries === 1) throw error;
      return timedChunk(tries - 1);
    }
  }

  for (let chunk = 0; chunk < WARM_UP_CHUNKS + TIMED_CHUNKS; chunk++) {
    const theirsBefore = workerdUsage(pid).cpuMs;
    const [steps, workerd] = await timedChunk();
    const theirs = workerdUsage(pid).cpuMs - theirsBefore;
    const oursBefore = process.cpuUsage();
    const [, node] = await timed(() => {
      for (let step = 0; step < steps; step++) simulation.advance();
    });
    const { user, system } = process.cpuUsage(oursBefore);
    if (chunk < WARM_UP_CHUNKS) continue;
    pairs.push([workerd, node]);
    cpuRatios.push((1000 * theirs) / (user + system));
  }
  simulation.close();
  const middle = (of: (pair: [number, number]) => number): number => median(pairs.map(of));
  return {
    workerd: middle(([w]) => w),
    node: middle(([, n]) => n),
    ratio: middle(([w, n]) => w / n),
    cpuRatio: median(cpuRatios),
  };
}

/** What the workerd process of a process group has used so far. Zeros without Linux's /proc. */
export function workerdUsage(group: number): { cpuMs: number; peakBytes: number } {
  const pids = process.platform === "linux" ? readdirSync("/proc").filter((name) => /^\d+$/.test(name)) : [];
  for (const pid of pids) {
    try {
      const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(" ");
      if (fields[1] !== "(workerd)" || Number(fields[4]) !== group) continue;
      const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"));
      return { cpuMs: 10 * (Number(fields[13]) + Number(fields[14])), peakBytes: 1024 * Number(peak?.[1]) };
    } catch {
      // The process has ended since it was listed.
    }
  }
  return { cpuMs: 0, peakBytes: 0 };
}

/** Bodies for /chunk, each far over a limit. */
export function overLimitBodies(scene: object): Record<string, string | Blob> {
  const bomb = deflateSync(new Uint8Array(1e9)).toString("base64");
  return {
    "a million cells a side": JSON.stringify({ scene: { ...scene, domain: { size: [1, 2.5], cells: [1e6, 1e6] } } }),
    "a body of 100 MB": new Blob(Array(100).fill(new Uint8Array(1e6).fill(32))),
    "a deflate bomb of 1 GB as the state": JSON.stringify({ scene, state: bomb }),
    "10,000 nested brackets": `{"scene":${"[".repeat(1e4)}${"]".repeat(1e4)}}`,
  };
}
