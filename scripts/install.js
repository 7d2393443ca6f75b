import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./process.js";

/**
 * @param {string} lockfile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesIn(lockfile) {
  const path = join(root, lockfile);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {};
}

/** Installs the locked packages, unless npm's record of node_modules already holds them all. */
export async function install() {
  const installed = packagesIn("node_modules/.package-lock.json");
  const complete = Object.entries(packagesIn("package-lock.json")).every(
    ([folder, { version, optional }]) => folder === "" || optional || installed[folder]?.version === version,
  );
  if (complete) return;

  console.error("Installing packages...");
  // With scripts, npm would call `prepare` and so this function again; no package here needs its own script.
  // The other flags undo what an outer `npm pack --dry-run` or `npm install --global` leaves in the environment.
  const args = ["install", "--no-save", "--ignore-scripts", "--include=dev", "--include=optional"];
  args.push("--no-audit", "--no-fund", "--no-dry-run", "--no-global");
  const npm = process.env.npm_execpath;
  if (npm?.endsWith("npm-cli.js")) await run(process.execPath, [npm, ...args]);
  else await run("npm", args, { shell: process.platform === "win32" });
}
