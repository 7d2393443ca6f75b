import type { Frame } from "../../src/solver/frame.ts";
import type { BodyResult, Result } from "../../src/solver/result.ts";

/** A disc with a known traction on it. */
export function sampleBody(points = 12): BodyResult {
  const surface = Array.from({ length: points }, (_, i) => {
    const [c, s] = [Math.cos((2 * Math.PI * i) / points), Math.sin((2 * Math.PI * i) / points)];
    return {
      position: [1 + c / 4, 0.5 + s / 4] as const,
      normal: [c, s] as const,
      pressure: 3 * c,
      shear: 0 - s,
      traction: [s * s - 3 * c * c, 0 - 4 * c * s] as const,
      length: Math.PI / 2 / points,
    };
  });
  return {
    position: [1, 0.5],
    angle: 0.1,
    velocity: [1 / 3, -2e-17],
    angularVelocity: 0.7,
    force: [Math.PI, -Math.E],
    torque: 1e-300,
    pressureForce: [1, 2],
    viscousForce: [Math.PI - 1, -Math.E - 2],
    area: Math.PI / 16,
    perimeter: Math.PI / 2,
    surface,
  };
}

function grid(columns: number, rows: number, at: (x: number, y: number) => number): Float32Array {
  return Float32Array.from({ length: columns * rows }, (_, k) =>
    at((2 * (k % columns)) / (columns - 1), Math.floor(k / columns) / (rows - 1)),
  );
}

/** Smooth fields on a 2 × 1 box, with one jump, which does not fit the byte of a residual. */
export function sampleFrame(time = 0.25, [nx, ny] = [6, 4]): Frame {
  return {
    time,
    origin: [0, 0],
    size: [2, 1],
    cells: [nx, ny],
    velocityX: grid(2 * nx + 1, 2 * ny + 1, (x, y) => 4 * y * (1 - y) + time * x),
    velocityY: grid(2 * nx + 1, 2 * ny + 1, (x, y) => (x > 1 && y > 0.5 ? 1 : x * y * 0.01)),
    pressure: grid(nx + 1, ny + 1, (x, y) => 100 - 8 * x + y * y),
    nodes: Uint8Array.from({ length: (2 * nx + 1) * (2 * ny + 1) }, (_, k) => (k * k) % 3),
    triangles: Uint8Array.from({ length: 2 * nx * ny }, (_, k) => k % 3),
    bodies: [sampleBody()],
  };
}

export function sampleResult(time = 0.25): Result {
  const { surface: _, ...body } = sampleBody();
  return {
    time,
    bodies: [sampleBody()],
    history: [{ time, bodies: [body] }],
    probes: [{ at: [0.2, 0.5], velocity: [1, 0], pressure: 98.65 }],
    warnings: [{ code: "sample", message: "Schäfer & Turek" }],
    stats: { cells: [6, 4], unknowns: 269, steps: 1, memoryBytes: 65536 },
  };
}

export const sampleScene = { title: "=1+1 <b>ü</b>", domain: { size: [2, 1], cells: [6, 4] }, fluid: { viscosity: 1 } };

/** The worst error of an array over its range, which is 0 for a flat one that came back unchanged. */
export function errorOverRange(exact: ArrayLike<number>, decoded: ArrayLike<number> | undefined): number {
  if (decoded?.length !== exact.length) return Number.POSITIVE_INFINITY;
  const values = Array.from(exact);
  const worst = Math.max(...values.map((value, i) => Math.abs(value - decoded[i])));
  return worst && worst / (Math.max(...values) - Math.min(...values));
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}
