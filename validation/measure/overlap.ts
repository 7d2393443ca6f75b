/** How far bodies enter each other and the walls, from the scene's own numbers and none of the solver's geometry. */

import type { BodyState, Result } from "../../src/solver/result.ts";
import type { SceneData } from "../scenes.ts";
import type { Point } from "./series.ts";

type Shape =
  | { type: "circle"; radius: number }
  | { type: "ellipse"; a: number; b: number }
  | { type: "rectangle"; width: number; height: number }
  | { type: "polygon"; points: Point[] };

interface ClosedScene {
  domain: { size: Point };
  bodies: { shape: Shape }[];
}

/** The chords of a circle then stray from it by 1e-4 of its radius. */
const CURVE_POINTS = 240;
const POINTS_PER_SIDE = 24;

/** The deepest overlap at any step, in cells; 0 if nothing ever overlaps. The box must start at (0, 0). */
export function deepestOverlap(scene: SceneData, result: Result): number {
  const { domain, bodies } = scene as unknown as ClosedScene;
  const [width, height] = domain.size;
  const shapes = bodies.map(({ shape }) => boundary(shape));
  const radii = shapes.map((points) => Math.max(...points.map(([x, y]) => Math.hypot(x, y))));
  let deepest = 0;
  for (const { bodies: states } of result.history) {
    const outlines = shapes.map((points, body) => placed(points, states[body]));
    outlines.forEach((points, body) => {
      for (const [x, y] of points) {
        deepest = Math.max(deepest, -x, x - width, -y, y - height);
        states.forEach(({ position }, other) => {
          const near = other !== body && (x - position[0]) ** 2 + (y - position[1]) ** 2 < radii[other] ** 2;
          if (near) deepest = Math.max(deepest, depthInside([x, y], outlines[other]));
        });
      }
    });
  }
  return deepest / Math.min(width / result.stats.cells[0], height / result.stats.cells[1]);
}

/** Points along a shape's boundary, about its centroid. */
function boundary(shape: Shape): Point[] {
  switch (shape.type) {
    case "circle":
      return boundary({ type: "ellipse", a: shape.radius, b: shape.radius });
    case "ellipse":
      return Array.from({ length: CURVE_POINTS }, (_, index) => {
        const angle = (2 * Math.PI * index) / CURVE_POINTS;
        return [shape.a * Math.cos(angle), shape.b * Math.sin(angle)];
      });
    case "rectangle":
      return boundary({
        type: "polygon",
        points: [
          [0, 0],
          [shape.width, 0],
          [shape.width, shape.height],
          [0, shape.height],
        ],
      });
    case "polygon": {
      const [cx, cy] = centroid(shape.points);
      return sides(shape.points).flatMap(([[x0, y0], [x1, y1]]) =>
        Array.from({ length: POINTS_PER_SIDE }, (_, index): Point => {
          const along = index / POINTS_PER_SIDE;
          return [x0 + along * (x1 - x0) - cx, y0 + along * (y1 - y0) - cy];
        }),
      );
    }
  }
}

function sides(points: readonly Point[]): [Point, Point][] {
  return points.map((point, index) => [point, points[(index + 1) % points.length]]);
}

function centroid(points: readonly Point[]): Point {
  let [twiceArea, sumX, sumY] = [0, 0, 0];
  for (const [[x0, y0], [x1, y1]] of sides(points)) {
    const cross = x0 * y1 - x1 * y0;
    twiceArea += cross;
    sumX += cross * (x0 + x1);
    sumY += cross * (y0 + y1);
  }
  return [sumX / (3 * twiceArea), sumY / (3 * twiceArea)];
}

function placed(points: readonly Point[], { position, angle }: BodyState): Point[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return points.map(([x, y]) => [position[0] + cos * x - sin * y, position[1] + sin * x + cos * y]);
}

/** The distance to the outline from a point inside it; 0 outside. */
function depthInside([x, y]: Point, outline: readonly Point[]): number {
  let inside = false;
  let nearestSquared = Number.POSITIVE_INFINITY;
  for (let index = 0; index < outline.length; index++) {
    const from = outline[index];
    const to = outline[(index + 1) % outline.length];
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    const px = x - from[0];
    const py = y - from[1];
    if (from[1] > y !== to[1] > y && px < (dx * py) / dy) inside = !inside;
    const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy)));
    nearestSquared = Math.min(nearestSquared, (px - along * dx) ** 2 + (py - along * dy) ** 2);
  }
  return inside ? Math.sqrt(nearestSquared) : 0;
}
