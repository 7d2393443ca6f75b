import type { Estimate, ForceCheck } from "../../check/types.ts";
import type { Model } from "../../scene/model.ts";
import type { BodyResult, ErrorNorms, ProbeReading, Result } from "../../solver/result.ts";
import { alignColumns, counted, formatDuration, formatNumber, formatPair, plain } from "../terminal.ts";

const section = (title: string, rows: readonly string[][]): string =>
  [title, ...alignColumns(rows).map((line) => `  ${line}`)].join("\n");

export const formatCells = (cells: readonly number[]): string => cells.join("×");

function heading({ time, stats, failure }: Result, model: Model, seconds: number | undefined): string {
  const mesh = `${formatCells(stats.cells)} cells, ${counted(stats.unknowns, "unknown")}`;
  const reached = `${failure ? "Stopped at" : "Reached"} t = ${formatNumber(time)} in ${counted(stats.steps, "step")}`;
  const outcome = model.time ? reached : failure ? "No steady flow found" : "Steady flow";
  const took = seconds === undefined ? "" : ` (${formatDuration(seconds)})`;
  return [...(model.title ? [plain(model.title)] : []), `${outcome} on ${mesh}${took}`].join("\n");
}

function bodySection(body: BodyResult, index: number): string {
  if (body.retired) return `Body ${index} has left through an outflow.`;
  const moves = body.angularVelocity !== 0 || body.velocity.some((component) => component !== 0);
  const motion = [
    ["velocity", formatPair(body.velocity)],
    ["angular velocity", formatNumber(body.angularVelocity)],
  ];
  return section(`Body ${index}`, [
    ["position", formatPair(body.position)],
    ["angle", formatNumber(body.angle)],
    ...(moves ? motion : []),
    ["force", formatPair(body.force)],
    ["  of pressure", formatPair(body.pressureForce)],
    ["  viscous", formatPair(body.viscousForce)],
    ["torque", formatNumber(body.torque)],
  ]);
}

/** Past a few bodies, a line each reads better than a block each. */
function bodyTable(bodies: readonly BodyResult[]): string {
  const rows = bodies.map(({ retired, position, angle, force, torque }, index) =>
    retired
      ? [`${index}`, "left the box"]
      : [`${index}`, formatPair(position), formatNumber(angle), formatPair(force), formatNumber(torque)],
  );
  return section("Bodies", [["", "position", "angle", "force", "torque"], ...rows]);
}

function probeSection(probes: readonly ProbeReading[]): string {
  const rows = probes.map(({ at, velocity, pressure, insideBody }) => [
    formatPair(at),
    formatPair(velocity),
    insideBody === undefined ? formatNumber(pressure) : `inside body ${insideBody}`,
  ]);
  return section("Probes", [["at", "velocity", "pressure"], ...rows]);
}

function errorSection({ velocityL2, velocityH1, pressureL2, tractionL2 }: ErrorNorms): string {
  const norms = {
    "velocity L²": velocityL2,
    "velocity H¹": velocityH1,
    "pressure L²": pressureL2,
    "traction L²": tractionL2,
  };
  const rows = Object.entries(norms).map(([name, value]) => [name, value.toExponential(2)]);
  return section("Relative errors against the exact solution", rows);
}

function checkSection({ meshes, bodies, notes }: ForceCheck): string {
  const row = (name: string, { value, error, values }: Estimate): string[] => [
    name,
    `${formatNumber(value)} ± ${formatNumber(error, 2)}`,
    error < Math.abs(value) ? `${formatNumber((100 * error) / Math.abs(value), 2)}%` : "",
    ...values.map((onMesh) => formatNumber(onMesh)),
  ];
  const rows = bodies.flatMap(({ force, torque }, index) => [
    row(`body ${index} force x`, force[0]),
    row(`body ${index} force y`, force[1]),
    row(`body ${index} torque`, torque),
  ]);
  const header = ["", "value ± error", "", ...meshes.map(({ cells }) => formatCells(cells))];
  const table = section("Mesh check", rows.length > 0 ? [header, ...rows] : []);
  return [table, ...notes.map((note) => `  ${plain(note)}`)].join("\n");
}

export function summarise(result: Result, model: Model, seconds?: number, check?: ForceCheck): string {
  const { bodies, probes, errors, failure } = result;
  const sections = [heading(result, model, seconds)];
  // A steady solve that failed has no numbers worth reading.
  if (model.time || !failure) {
    sections.push(...(bodies.length > 3 ? [bodyTable(bodies)] : bodies.map(bodySection)));
    if (probes.length > 0) sections.push(probeSection(probes));
    if (errors) sections.push(errorSection(errors));
  }
  if (check && !failure) sections.push(checkSection(check));
  return `${sections.join("\n\n")}\n`;
}
