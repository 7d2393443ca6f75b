// These scripts run before anything is installed, so they use Node alone.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Runs a program in the project's root, with all its output on standard error: `npm pack --json` runs the build too.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnOptions} [options]
 * @returns {Promise<void>}
 */
export function run(command, args, options = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
    const stop = () => child.kill();
    process.once("exit", stop);
    child.on("error", reject);
    child.on("exit", (code, signal) => {
      process.off("exit", stop);
      if (code === 0) resolve();
      else reject(new Error(`${[command, ...args].join(" ")} ended with ${signal ?? `exit code ${code}`}.`));
    });
  });
}

/**
 * Runs a script's body. A failure is one line, and a signal also ends the programs that `run` started.
 * @param {() => Promise<void>} body
 */
export async function main(body) {
  for (const [signal, number] of Object.entries({ SIGHUP: 1, SIGINT: 2, SIGTERM: 15 })) {
    process.on(signal, () => process.exit(128 + number));
  }
  // npm passes a signal only to the shell between it and us, and some shells then end without passing it on.
  const parent = process.ppid;
  if (process.env.npm_lifecycle_event) setInterval(() => process.ppid === parent || process.exit(143), 200).unref();
  try {
    const [major, minor] = process.versions.node.split(".").map(Number);
    // The build tools' own floor; below it they fail with messages that do not say so.
    if (!(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
      throw new Error(`Cutwater needs Node 20.19, 22.12 or a later release, and this is ${process.version}.`);
    }
    await body();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exit(1);
  }
}
