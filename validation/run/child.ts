/** Runs the case that the first argument names, and sends its record to the parent process. */

import type { Case, Outcome } from "../case.ts";
import { cases } from "../cases/index.ts";
import { holds } from "../figure.ts";
import type { CaseRecord } from "./records.ts";

async function outcomeOf(chosen: Case): Promise<Outcome> {
  try {
    return await chosen.run();
  } catch (error) {
    return { figures: [holds("The case runs to its end", false)], notes: [String(error)] };
  }
}

const chosen = cases.find(({ name }) => name === process.argv[2]);
if (!chosen) throw new Error(`There is no case called ${process.argv[2]}.`);
const start = process.cpuUsage();
const outcome = await outcomeOf(chosen);
const record: CaseRecord = { ...outcome, name: chosen.name, cpuSeconds: process.cpuUsage(start).user / 1e6 };
process.send?.(record, () => process.disconnect());
