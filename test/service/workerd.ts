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
  /** Of the process group that workerd is in. */
  readonly pid: number;
  /** All that it has printed. */
  log(): string;
  /** Kills it at once, as a crash would. */
  stop(): Promise<void>;
}

export const root = fileURLToPath(new URL("../..", import.meta.url));
const START_MS = 90_000;

export async function startWorkerd(options: { vars?: Record<string, string>; port?: number } = {}): Promise<Workerd> {
  // Whatever it leaves behind when it is killed is in here.
  const storage = mkdtempSync(join(tmpdir(), "cutwater-workerd-"));
  const script = `const { serveInWorkerd } = await import("./scripts/workerd.js");
    console.log("Ready on", await serveInWorkerd("127.0.0.1", ${options.port ?? 0}));
    process.stdin.on("end", () => process.exit()).resume();`;
  const child = spawn(process.execPath, ["--input-type=module", "--eval", script], {
    cwd: root,
    env: { ...process.env, TMPDIR: storage, WRANGLER_LOG_PATH: storage, ...options.vars },
    detached: true,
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
      const fail = (): void => reject(new Error(`workerd did not start:\n${log}`));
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
    return { url, port: Number(new URL(url).port), pid, log: () => log, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
