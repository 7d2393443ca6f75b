import { type Cell, csvRow, stateColumns } from "../../exports/csv.ts";
import type { Model } from "../../scene/model.ts";
import type { Result } from "../../solver/result.ts";
import { formatNumber, plain } from "../terminal.ts";
import { hasResult, type Outcome } from "./outcome.ts";

/** Text for the lines of a sweep, which are printed as they come. */
export interface Report {
  readonly header: string;
  line(value: unknown, outcome: Outcome): string;
}

type Column = readonly [name: string, read: (result: Result) => number | undefined];

const NORMS = ["velocityL2", "velocityH1", "pressureL2", "tractionL2"] as const;
const NUMBER_WIDTH = 12;

export const valueText = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
const solved = (outcome: Outcome): Result | undefined => (hasResult(outcome) && !outcome.failure ? outcome : undefined);
const normColumns = ({ exact }: Model): Column[] =>
  exact ? NORMS.map((norm) => [norm, ({ errors }) => errors?.[norm]]) : [];

export const jsonReport = (): Report => ({
  header: "",
  line: (value, outcome) => `${JSON.stringify({ value, ...outcome })}\n`,
});

export function csvReport(path: string, model: Model): Report {
  const { header, cells } = stateColumns(model.bodies.length, model.probes.length);
  const norms = normColumns(model);
  return {
    header: csvRow([path, ...header, ...norms.map(([name]) => name), "failure"]),
    line(value, outcome) {
      const result = solved(outcome);
      const first: Cell = typeof value === "number" ? value : valueText(value);
      const errors = norms.map(([, read]) => result && read(result));
      return csvRow([first, ...cells(result), ...errors, outcome.failure?.message]);
    },
  };
}

/** What most people sweep for: loads, where free bodies end up or how fast they go, and errors. */
function usualColumns(model: Model): Column[] {
  const bodies = model.bodies.flatMap(({ motion }, index) => {
    const prefix = model.bodies.length > 1 ? `${index}: ` : "";
    const column = (name: string, read: (body: Result["bodies"][number]) => number): Column => [
      prefix + name,
      ({ bodies: { [index]: body } }) => (body && !body.retired ? read(body) : undefined),
    ];
    const free = model.time
      ? [column("x", (b) => b.position[0]), column("y", (b) => b.position[1]), column("angle", (b) => b.angle)]
      : [
          column("velocity x", (b) => b.velocity[0]),
          column("velocity y", (b) => b.velocity[1]),
          column("spin", (b) => b.angularVelocity),
        ];
    const loads = [
      column("force x", (b) => b.force[0]),
      column("force y", (b) => b.force[1]),
      column("torque", (b) => b.torque),
    ];
    return [...free.filter((_, k) => motion[k].kind === "free"), ...loads];
  });
  const probes = model.probes.flatMap((_, index): Column[] => [
    [`probe ${index} u`, ({ probes }) => probes[index]?.velocity[0]],
    [`probe ${index} v`, ({ probes }) => probes[index]?.velocity[1]],
    [
      `probe ${index} p`,
      ({ probes }) => (probes[index]?.insideBody === undefined ? probes[index]?.pressure : undefined),
    ],
  ]);
  return [...bodies, ...probes, ...normColumns(model)];
}

export function tableReport(values: readonly unknown[], model: Model): Report {
  const columns = usualColumns(model);
  const width = values.reduce((most: number, value) => Math.max(most, valueText(value).length), "value".length);
  const row = (first: string, cells: readonly string[]): string =>
    `${[first.padEnd(width), ...cells.map((cell, k) => cell.padStart(Math.max(NUMBER_WIDTH, columns[k]?.[0].length ?? 0)))].join(" ")}\n`;
  return {
    header: row(
      "value",
      columns.map(([name]) => name),
    ),
    line(value, outcome) {
      const result = solved(outcome);
      const numbers = result && columns.map(([, read]) => read(result));
      return row(plain(valueText(value)), numbers?.map((x) => (x === undefined ? "-" : formatNumber(x))) ?? ["failed"]);
    },
  };
}
