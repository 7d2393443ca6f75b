import { readFileSync, writeFileSync } from "node:fs";
import { loadavg } from "node:os";
import { Command, Option } from "commander";
import { type Benchmark, EFFORTS, type Findings, verdict } from "./benchmark.ts";
import { findPeers } from "./measure/peers.ts";
import { describeMachine, report, withFigures } from "./report/page.ts";
import { duration } from "./report/words.ts";
import { chunk } from "./rows/chunk.ts";
import { cylinder } from "./rows/cylinder.ts";
import { kernel } from "./rows/kernel.ts";
import { matrix } from "./rows/matrix.ts";
import { pose } from "./rows/pose.ts";
import { profile } from "./rows/profile.ts";
import { memory, scale } from "./rows/size.ts";
import { step } from "./rows/step.ts";
import { stokes } from "./rows/stokes.ts";

const BENCHMARKS: readonly Benchmark[] = [step, stokes, cylinder, matrix, kernel, chunk, memory, scale, pose, profile];
const NAMES = BENCHMARKS.map(({ name }) => name);
const PAGE = new URL("../docs/performance.md", import.meta.url);

const program = new Command("npm run bench --")
  .description("Times Cutwater and its peers in turns, on one thread. Exits with 1 if a bar is missed.")
  .argument("[names...]", `only these of: ${NAMES.join(", ")}`)
  .addOption(new Option("--quick", "only show that the benchmarks run").conflicts(["full", "write"]))
  .option("--full", "all 100 steps of GetFEM and of the tenfold mesh, and more rounds")
  .option("--write", "rewrite the figures in docs/performance.md")
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();
const { quick, full, write } = program.opts<Partial<Record<"quick" | "full" | "write", true>>>();
const names = program.args;

const unknown = names.find((name) => !NAMES.includes(name));
if (unknown !== undefined) program.error(`There is no benchmark "${unknown}". Choose from ${NAMES.join(", ")}.`);
if (write && names.length > 0) program.error("The page holds the figures of one whole run: give --write no names.");

const peers = findPeers();
for (const lack of peers.lacks) console.error(lack);
if (write && peers.lacks.length > 0) program.error("--write needs every peer.");
const [load] = loadavg();
if (load > 1.5) console.error(`The load average is ${load.toFixed(1)}: times from a busy machine mean little.`);

const effort = EFFORTS[quick ? "quick" : full ? "full" : "usual"];
const findings = new Map<string, Findings>();
const failed: string[] = [];
for (const { name, run } of BENCHMARKS.filter(({ name }) => names.length === 0 || names.includes(name))) {
  const start = performance.now();
  process.stderr.write(`${name}... `);
  try {
    findings.set(name, await run(effort, peers));
    console.error(duration(performance.now() - start));
  } catch (error) {
    failed.push(name);
    console.error("failed:", error);
  }
}
peers.fall?.close();

const flags = [...names, ...(quick ? ["--quick"] : []), ...(full ? ["--full"] : [])];
const command = ["npm run bench", ...(flags.length > 0 ? ["--", ...flags] : [])].join(" ");
const figures = `${describeMachine(command, peers.found)}\n\n${report(findings, !quick)}`;
if (findings.size > 0) console.log(`\n${figures}\n`);

if (quick) console.error("A quick run takes too few samples, some on smaller meshes, to be judged.");
if (failed.length > 0) console.error(`Failed: ${failed.join(", ")}.${write ? " The page is unchanged." : ""}`);
else if (write) writeFileSync(PAGE, withFigures(readFileSync(PAGE, "utf8"), figures));
const missed = !quick && [...findings.values()].some(({ rows }) => rows?.some((row) => verdict(row) === "missed"));
process.exitCode = failed.length > 0 || missed ? 1 : 0;
