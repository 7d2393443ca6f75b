import type { Frame } from "../../src/solver/frame.ts";
import { NodeKind } from "../../src/solver/frame.ts";
import type { Result } from "../../src/solver/result.ts";

/** The first body's force along x. */
export function drag(result: Result): number {
  return result.bodies[0].force[0];
}

/** Whether every number anywhere in a value is finite. */
export function allFinite(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  if (value instanceof Float32Array) return value.every(Number.isFinite);
  return typeof value !== "object" || value === null || Object.values(value).every(allFinite);
}

export function greatestFluidSpeed({ velocityX, velocityY, nodes }: Frame): number {
  return nodes.reduce(
    (greatest, kind, node) =>
      kind === NodeKind.standard ? Math.max(greatest, Math.hypot(velocityX[node], velocityY[node])) : greatest,
    0,
  );
}
