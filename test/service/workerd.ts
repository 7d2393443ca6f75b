/** The real Worker of wrangler.toml in workerd, on loopback, in a process group of its own. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export interface Workerd {
  readonly url: string;
  readonly port: number;
  /** Of wrangler, and of the group that its workerd processes are in. */
  readonly pid: number;
  /** All that wrangler has printed. */
  log(): string;
  /** Kills it at once, as a crash would. */
  stop(): Promise<void>;
}

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const wrangler = join(root, "node_modules/wrangler/bin/wrangler.js");

/** Keeps wrangler from calling out. */
export const wranglerEnv = {
  ...process.env,
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  WRANGLER_HIDE_BANNER: "true",
  NO_COLOR: "1",
};

const START_MS = 90_000;

export async function startWorkerd(options: { vars?: Record<string, string>; port?: number } = {}): Promise<Workerd> {
  const storage = mkdtempSync(join(tmpdir(), "cutwater-workerd-"));
  const vars = Object.entries(options.vars ?? {}).flatMap(([name, value]) => ["--var", `${name}:${value}`]);
  const ports = ["--port", String(options.port ?? 0), "--inspector-port", "0"];
  const child = spawn(process.execPath, [wrangler, "dev", ...ports, "--persist-to", storage, ...vars], {
    cwd: root,
    env: { ...wranglerEnv, WRANGLER_LOG_PATH: storage, WRANGLER_REGISTRY_PATH: join(storage, "registry") },
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const pid = child.pid as number;
  const exited = once(child, "exit");
  const kill = (): void => {
    try {
      process.kill(-pid, "SIGKILL");
    } catch {
      child.kill("SIGKILL");
    }
  };
  process.once("exit", kill);
  const stop = async (): Promise<void> => {
    process.off("exit", kill);
    if (child.exitCode === null && child.signalCode === null) kill();
    await exited;
    rmSync(storage, { recursive: true, force: true, maxRetries: 3 });
  };

  let log = "";
  try {
    const url = await new Promise<string>((resolve, reject) => {
      const fail = (): void => reject(new Error(`wrangler did not start:\n${log}`));
      setTimeout(fail, START_MS).unref();
      exited.then(fail, fail);
      for (const output of [child.stdout, child.stderr]) {
        output.on("data", (text) => {
          log += text;
          const address = /Ready on (http:\/\/[\d.:]+)\s/.exec(log.slice(0, 10_000));
          if (address) resolve(address[1]);
        });
      }
    });
    await (await fetch(`${url}/api/v1/health`, { signal: AbortSignal.timeout(START_MS) })).arrayBuffer();
    return { url, port: Number(new URL(url).port), pid, log: () => log, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
