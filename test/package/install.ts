/**
 * npm run test:install: installs the last commit as users would, with the registry, and uses it. It takes minutes.
 * To try another Node, put it first on PATH.
 */

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot, packageVersion } from "../../src/node/paths.ts";
import { addressOf } from "../support/command.ts";
import { compileAndRun } from "./consumer.ts";

const scratch = mkdtempSync(join(tmpdir(), "cutwater-install-"));
const clone = join(scratch, "clone");

// Without what `npm run` adds, which would let a project find this checkout's tools and settings.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("npm_")));
env.PATH = env.PATH?.split(":")
  .filter((folder) => !folder.endsWith("node_modules/.bin"))
  .join(":");

function run(cwd: string, program: string, ...args: string[]): string {
  console.log(`$ ${program} ${args.join(" ")}`);
  return execFileSync(program, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "inherit"],
  });
}

async function checkServer(cwd: string, program: string, ...args: string[]): Promise<void> {
  console.log(`$ ${program} ${args.join(" ")}`);
  const server = spawn(program, args, { cwd, env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(server, "close");
  try {
    const url = await addressOf(server);
    const page = await (await fetch(url)).text();
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(page) ?? assert.fail("The viewer's page has no script.");
    for (const path of [script, "/cutwater-view.js"]) assert.equal((await fetch(new URL(path, url))).status, 200, path);
    const body = JSON.stringify({ domain: { size: [1, 1], cells: [4, 4] }, fluid: { viscosity: 1 } });
    const answer = await fetch(`${url}/api/v1/solve`, {
      method: "POST",
      body,
      headers: { "content-type": "application/json" },
    });
    assert.equal(answer.status, 200);
  } finally {
    // To the whole group, as Ctrl-C in a terminal does.
    if (server.pid && server.exitCode === null) process.kill(-server.pid, "SIGINT");
    await closed;
  }
}

async function checkInstall(name: string, source: string): Promise<void> {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), "{}");
  run(project, "npm", "install", source);
  const result = JSON.parse(run(project, "npx", "--no", "cutwater", "run", "falling-ellipse", "--json"));
  assert.equal(result.history.length, 551);
  const sweep = run(
    project,
    "npx",
    "--no",
    "cutwater",
    "sweep",
    "manufactured",
    "--vary",
    "bodies.0.angle=0:1:1",
    "--json",
  );
  assert.equal(sweep.trim().split("\n").length, 2);
  await checkServer(project, "npx", "--no", "cutwater", "serve", "--port", "0");
  compileAndRun(project);
}

try {
  run(scratch, "git", "clone", "--quiet", packageRoot, clone);
  await checkServer(clone, "npm", "start", "--", "--port", "0");
  run(clone, "npm", "pack", "--silent", "--pack-destination", scratch);
  assert.equal(run(clone, "git", "status", "--porcelain"), "", "Building must leave the clone unchanged.");
  const archive = join(scratch, `cutwater-${packageVersion}.tgz`);
  run(clone, "npx", "--no", "publint", "run", archive, "--strict");
  await checkInstall("from-archive", archive);
  await checkInstall("from-git", `git+${pathToFileURL(clone)}`);
  console.log(`Both installations work on Node ${process.version}.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
