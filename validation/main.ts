import { availableParallelism } from "node:os";
import { Command, InvalidArgumentError } from "commander";
import { cases, families } from "./cases/index.ts";
import { writePage } from "./report/page.ts";
import { formatRecord } from "./report/terminal.ts";
import { runCases } from "./run/pool.ts";
import { type CaseRecord, loadRecord, saveRecord } from "./run/records.ts";

interface Options {
  readonly jobs: number;
  readonly list?: true;
}

function parseJobs(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, 1 or more.");
  return Number(text);
}

async function validate(names: string[], { jobs, list }: Options, command: Command): Promise<void> {
  if (list) return console.log(cases.map(({ name, title }) => `${name.padEnd(22)}${title}`).join("\n"));
  const unknown = names.filter((name) => !cases.some((each) => each.name === name));
  if (unknown.length > 0) command.error(`No case is called ${unknown.join(", ")}. See --list.`, { exitCode: 2 });

  const chosen = cases.filter(({ name }) => names.length === 0 || names.includes(name));
  const missed: string[] = [];
  await runCases(chosen, jobs, (record) => {
    saveRecord(record);
    console.log(formatRecord(record));
    if (record.figures.some(({ passed }) => !passed)) missed.push(record.name);
  });
  console.log(updatePage());
  console.log(missed.length > 0 ? `Missed: ${missed.join(", ")}.` : "Every bar is met.");
  process.exitCode = missed.length > 0 ? 1 : 0;
}

/** A page with gaps would replace a whole one, so it waits until every case has a record. */
function updatePage(): string {
  const records = new Map<string, CaseRecord>();
  for (const { name } of cases) {
    const record = loadRecord(name);
    if (record) records.set(name, record);
  }
  const absent = cases.length - records.size;
  if (absent > 0) return `docs/validation.md is unchanged, as ${absent} of its cases have not been run here.`;
  writePage(families, records);
  return "Wrote docs/validation.md.";
}

await new Command("npm run validate --")
  .description("Compare Cutwater with reference values, and write docs/validation.md.")
  .argument("[cases...]", "the cases to run (default: all)")
  .option("--jobs <count>", "cases to run at once", parseJobs, availableParallelism())
  .option("--list", "print the names of the cases")
  .action(validate)
  .parseAsync();
