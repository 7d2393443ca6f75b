import { cpus } from "node:os";
import { type Findings, type Row, verdict } from "../benchmark.ts";
import { digits } from "./words.ts";

const START = "<!-- figures: written by npm run bench -- --write -->";
const END = "<!-- end of figures -->";

/** Markdown with its columns lined up, so that it reads in a terminal too. */
function table([heading, ...body]: readonly (readonly string[])[]): string {
  const widths = heading.map((title, k) => Math.max(3, title.length, ...body.map((cells) => cells[k].length)));
  const lines = [heading, widths.map((width) => "-".repeat(width)), ...body];
  return lines.map((cells) => `| ${cells.map((cell, k) => cell.padEnd(widths[k])).join(" | ")} |`).join("\n");
}

function cellsOf(row: Row, judged: boolean): string[] {
  const { work, ours, against = "", figure, unit, target } = row;
  const limit = (value?: number): string =>
    value === undefined ? "" : `${target?.sense === "at most" ? "≤" : "≥"} ${value}`;
  const shown = figure === undefined ? "" : digits(figure) + unit;
  return [work, ours, against, shown, limit(target?.bar), limit(target?.aim), judged ? verdict(row) : ""];
}

export function describeMachine(command: string, peers: readonly string[]): string {
  const cores = cpus();
  const machine = `${cores[0]?.model.trim() ?? process.arch} (${cores.length} cores, ${process.platform})`;
  return `Measured by \`${command}\` on ${machine}, with ${[`Node ${process.versions.node}`, ...peers].join(", ")}.`;
}

/** `findings` are by the name of their benchmark. */
export function report(findings: ReadonlyMap<string, Findings>, judged: boolean): string {
  const all = [...findings];
  const rows = all.flatMap(([, found]) => found.rows ?? []).map((row) => cellsOf(row, judged));
  const note = (name: string, found: Findings): string => `\`${name}\`: ${found.note.replace(/\s+/g, " ").trim()}`;
  return [
    rows.length > 0 ? table([["Work", "Cutwater", "Against", "Figure", "Bar", "Aim", "Verdict"], ...rows]) : "",
    all.flatMap(([name, found]) => (found.table ? [] : `- ${note(name, found)}`)).join("\n"),
    ...all.flatMap(([name, found]) => (found.table ? [note(name, found), table(found.table)] : [])),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** The page with new figures between its two marks. */
export function withFigures(page: string, figures: string): string {
  const [start, end] = [page.indexOf(START), page.indexOf(END)];
  if (start < 0 || end < start) throw new Error(`The page has no place for figures. Add "${START}", then "${END}".`);
  return `${page.slice(0, start)}${START}\n\n${figures}\n\n${page.slice(end)}`;
}
