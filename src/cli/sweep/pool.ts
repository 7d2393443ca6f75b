import { once } from "node:events";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import { ServiceError } from "../../client/errors.ts";
import { loadWasm } from "../../node/wasm.ts";
import { remotePlace } from "../place.ts";
import { type Outcome, solveValue } from "./outcome.ts";

/** Solves as many scenes at once as it is given. */
export interface Pool {
  solve(scene: unknown): Promise<Outcome>;
  close(): void;
}

const WORKER = new URL(`./worker${extname(import.meta.url)}`, import.meta.url);

/** A thread for each solve under way. They share one compiled module, and one that dies is not used again. */
export function threadPool(): Pool {
  const all: Worker[] = [];
  const idle: Worker[] = [];
  const spawn = (): Worker => {
    const worker = new Worker(WORKER, { workerData: loadWasm() });
    all.push(worker);
    return worker;
  };
  return {
    async solve(scene) {
      const worker = idle.pop() ?? spawn();
      worker.postMessage(scene);
      const [outcome] = await once(worker, "message");
      idle.push(worker);
      return outcome;
    },
    close() {
      for (const worker of all) void worker.terminate();
    },
  };
}

/** Refusals that say nothing about the value: the server is not there, is not Cutwater, or wants a key. */
export function stopsAll(error: unknown): boolean {
  return (
    error instanceof ServiceError &&
    (error.status === undefined ? !error.retryable : [401, 403, 404, 405].includes(error.status))
  );
}

export function serverPool(endpoint: string): Pool {
  const place = remotePlace(endpoint);
  const running = new Set<AbortController>();
  return {
    async solve(scene) {
      const stop = new AbortController();
      running.add(stop);
      return solveValue(place, scene, stop.signal).finally(() => running.delete(stop));
    },
    close() {
      for (const stop of running) stop.abort();
    },
  };
}
