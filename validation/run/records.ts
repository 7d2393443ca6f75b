import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../src/node/paths.ts";
import type { Outcome } from "../case.ts";

/** A case's latest outcome, kept so that the page can be rewritten after rerunning only some cases. */
export interface CaseRecord extends Outcome {
  readonly name: string;
  readonly cpuSeconds: number;
}

const DIRECTORY = join(packageRoot, "build", "validation");

export function saveRecord(record: CaseRecord): void {
  mkdirSync(DIRECTORY, { recursive: true });
  writeFileSync(join(DIRECTORY, `${record.name}.json`), JSON.stringify(record));
}

export function loadRecord(name: string): CaseRecord | undefined {
  const path = join(DIRECTORY, `${name}.json`);
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}
