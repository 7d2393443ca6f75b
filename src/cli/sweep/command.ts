import { availableParallelism } from "node:os";
import { InputError } from "../../errors.ts";
import { checkScene, inlineFiles } from "../../node/scene-file/index.ts";
import type { Model } from "../../scene/model.ts";
import { EXIT, exitCodeOf } from "../exit.ts";
import { loadScene } from "../load-scene.ts";
import { setAt } from "../overrides.ts";
import { startProgress } from "../progress.ts";
import { counted, print, tell } from "../terminal.ts";
import { inOrder } from "./in-order.ts";
import { failureOf, hasResult, type Outcome } from "./outcome.ts";
import { serverPool, stopsAll, threadPool } from "./pool.ts";
import { csvReport, jsonReport, tableReport, valueText } from "./report.ts";
import { parseVary } from "./values.ts";

export interface SweepFlags {
  readonly vary: string;
  readonly set?: string[];
  readonly endpoint?: string;
  readonly json?: boolean;
  readonly csv?: boolean;
  readonly jobs?: number;
}

const REMOTE_JOBS = 8;

/** The model of the first valid scene. If there is none, the fault is in the command, and is reported just once. */
function firstModel(values: readonly unknown[], sceneFor: (value: unknown) => unknown): Model {
  let fault: unknown;
  for (const value of values) {
    try {
      return checkScene(sceneFor(value)).model;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fault ??= error;
    }
  }
  throw fault;
}

export async function sweepCommand(source: string, flags: SweepFlags): Promise<number> {
  const { keys, values } = parseVary(flags.vary);
  const path = keys.join(".");
  const base = await loadScene(source, flags.set);
  const sceneFor = (value: unknown): unknown => setAt(base, keys, value);
  const model = firstModel(values, sceneFor);
  const report = flags.json ? jsonReport() : flags.csv ? csvReport(path, model) : tableReport(values, model);

  const { endpoint, jobs = endpoint === undefined ? availableParallelism() : REMOTE_JOBS } = flags;
  const pool = endpoint === undefined ? threadPool() : serverPool(endpoint);
  const bar = await startProgress(`Solving for ${counted(values.length, "value")}…`);
  let finished = 0;
  const solve = async (value: unknown): Promise<{ value: unknown; outcome: Outcome }> => {
    try {
      return { value, outcome: await pool.solve(inlineFiles(sceneFor(value))) };
    } catch (error) {
      if (stopsAll(error)) throw error;
      return { value, outcome: failureOf(error) };
    } finally {
      bar.update(++finished / values.length, `${finished} of ${values.length}`);
    }
  };

  const exitCodes: number[] = [];
  const warned = new Map<string, number>();
  try {
    for await (const { value, outcome } of inOrder(values, jobs, solve)) {
      await print((exitCodes.length === 0 ? report.header : "") + report.line(value, outcome));
      exitCodes.push(exitCodeOf(outcome.failure));
      const where = `at ${path}=${valueText(value)}`;
      if (outcome.failure) tell(`error ${where}: ${outcome.failure.message}`);
      for (const { code, message } of hasResult(outcome) ? outcome.warnings : []) {
        if (!warned.has(code)) tell(`warning ${where}: ${message}`);
        warned.set(code, (warned.get(code) ?? 0) + 1);
      }
    }
  } finally {
    bar.stop();
    pool.close();
  }

  for (const [code, count] of warned)
    if (count > 1) tell(`warning: "${code}" was raised ${count} times; --json has each.`);
  const failed = exitCodes.filter((code) => code !== EXIT.done).length;
  if (failed === 0) return EXIT.done;
  tell(`${failed} of ${counted(values.length, "value")} failed.`);
  return exitCodes.every((code) => code === EXIT.badInput) ? EXIT.badInput : EXIT.failed;
}
