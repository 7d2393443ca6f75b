import { fork } from "node:child_process";
import type { Case } from "../case.ts";
import { holds } from "../figure.ts";
import type { CaseRecord } from "./records.ts";

/** Runs each case in a process of its own, `jobs` at a time and the longest first. */
export async function runCases(
  cases: readonly Case[],
  jobs: number,
  onDone: (record: CaseRecord) => void,
): Promise<void> {
  const waiting = cases.toSorted((a, b) => b.cost - a.cost);
  const work = async (): Promise<void> => {
    for (let next = waiting.shift(); next; next = waiting.shift()) onDone(await runInChild(next.name));
  };
  await Promise.all(Array.from({ length: jobs }, work));
}

function runInChild(name: string): Promise<CaseRecord> {
  let record: CaseRecord = { name, cpuSeconds: 0, figures: [holds("The case's process survives", false)] };
  return new Promise((resolve, reject) => {
    fork(new URL("./child.ts", import.meta.url), [name])
      .on("message", (message) => {
        record = message as CaseRecord;
      })
      .on("error", reject)
      .on("close", () => resolve(record));
  });
}
