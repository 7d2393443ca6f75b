import type { Budget } from "../geometry/budget.ts";
import { distance, line, samePoint } from "../geometry/cubic.ts";
import { findFold } from "../geometry/folds.ts";
import { perimeterOf } from "../geometry/moments.ts";
import { type Path, ShapeFault } from "../geometry/path.ts";
import { PLATE_THICKNESS, thicken } from "../geometry/plate.ts";
import type { Vec2 } from "../model.ts";
import { type Shape, shapesIn } from "../schema/shape.ts";
import { briefPoint } from "../wording.ts";
import { indexOfNearest } from "./simple-loop.ts";

/** The open path through a line's points. Repeated points are dropped. */
export function middleOf(points: readonly Vec2[]): Path {
  const least = 10 * PLATE_THICKNESS * lengthThrough(points);
  const kept = points.slice(0, 1);
  for (const point of points) if (distance(point, kept[kept.length - 1]) > least) kept.push(point);
  if (kept.length < 2) throw new ShapeFault("points", "are all one point. Give two or more that differ.");
  if (kept.length > 3 && samePoint(kept[0], kept[kept.length - 1]))
    throw new ShapeFault("points", 'end where they start. Leave the line open, or make the shape a "polygon".');
  return kept.slice(1).map((point, k) => line(kept[k], point));
}

/** The outline of a line of this thickness. */
export function linePath(points: readonly Vec2[], thickness: number, budget: Budget): Path {
  const middle = middleOf(points);
  const fold = findFold(middle, budget);
  if (!fold) return thicken(middle, thickness);
  const where = `${briefPoint(fold)}, near point ${indexOfNearest(points, fold)}`;
  throw new ShapeFault(
    "points",
    `cross themselves at ${where}. List them in order, or join several lines in a "union".`,
  );
}

/** The lines of a union are all equally thick, so that its mass is spread evenly along them. */
export function plateThickness(shape: Shape): number {
  const lengths = shapesIn(shape).map((each) => (each.type === "line" ? lengthThrough(each.points) : 0));
  return PLATE_THICKNESS * Math.max(0, ...lengths);
}

/** Whether a shape is made of lines alone, and so has no area. */
export function isPlate(shape: Shape): boolean {
  return shapesIn(shape).every(({ type }) => type === "line");
}

function lengthThrough(points: readonly Vec2[]): number {
  return perimeterOf(points.slice(1).map((point, k) => line(points[k], point)));
}
