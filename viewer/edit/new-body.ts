import { shownBox, withComponent } from "../../src/exports/shown-box.ts";
import { compileScene, parseScene, type SceneInput } from "../../src/scene/index.ts";
import type { Model, Vec2 } from "../../src/scene/model.ts";
import { rotate } from "../../src/scene/placement.ts";
import { Box } from "../flow/box.ts";
import { type PlacedSolid, type Pose, placeSolids, Solid, solidAt, startPose } from "../flow/solids.ts";
import { type BodyInput, rounded, type ShapeInput, tidy, withBody } from "./changes.ts";

/** The box is searched on a grid with this many cells along each side. */
const CELLS = 32;

/**
 * Puts a new body where there is most room, both at the start and with the bodies at their `present` poses.
 * `shapeOfSize` makes its shape for a given breadth. About an axis it goes on the axis if it can, and else makes a ring.
 */
export function withNewBody(
  scene: SceneInput,
  model: Model,
  shapeOfSize: (size: number) => ShapeInput,
  present: readonly Pose[] = [],
): SceneInput {
  if (model.axis) {
    const centred = withBodyIn(roomiestPoint(model, present, { onAxis: true }), scene, model, shapeOfSize);
    if (isValid(centred)) return centred;
  }
  return withBodyIn(roomiestPoint(model, present), scene, model, shapeOfSize);
}

function isValid(scene: SceneInput): boolean {
  try {
    compileScene(parseScene(scene));
    return true;
  } catch {
    return false;
  }
}

interface Room {
  readonly centre: Vec2;
  readonly clearance: number;
}

function withBodyIn(
  { centre, clearance }: Room,
  scene: SceneInput,
  model: Model,
  shapeOfSize: (size: number) => ShapeInput,
): SceneInput {
  const size = tidy(Math.min(0.3 * Math.min(...shownBox(model).size), 1.5 * clearance), 2);
  const falls = model.time && model.gravity.some((component) => component !== 0);
  const densest = Math.max(
    1.5 * model.density,
    ...model.bodies.map(({ mass, volume }) => (volume ? mass / volume : 0)),
  );
  const place = (shape: ShapeInput): SceneInput => {
    const body: BodyInput = {
      shape,
      position: rounded(centre, size / 50, model),
      ...(falls && { motion: "free", density: tidy(densest, 3) }),
    };
    return withBody(scene, model.bodies.length, body);
  };
  // A drawing may be much taller than it is broad.
  const alone = {
    parameters: scene.parameters,
    domain: scene.domain,
    fluid: { viscosity: 1 },
    bodies: [{ shape: shapeOfSize(size), position: centre }],
  };
  const { radius } = compileScene(parseScene(alone)).bodies[0];
  return place(shapeOfSize(tidy(size * Math.min(1, (0.85 * clearance) / radius, (0.7 * size) / radius), 2)));
}

function roomiestPoint(model: Model, present: readonly Pose[], { onAxis = false } = {}): Room {
  // A ring has only the half box to lie in.
  const box = new Box(onAxis ? model : { ...model, axis: undefined });
  const solids = model.bodies.map((body) => new Solid(body, box));
  const placed = [model.bodies.map(startPose), present].flatMap((poses) => placeSolids(solids, poses, box, 0));
  const points = Array.from(
    { length: (CELLS + 1) ** 2 },
    (_, n): Vec2 => [((n % (CELLS + 1)) / CELLS) * box.width, (Math.floor(n / (CELLS + 1)) / CELLS) * box.height],
  );
  // The grid would miss a plate.
  const solid = [
    ...points.filter((point) => solidAt(placed, ...box.fold(point)) >= 0),
    ...placed.flatMap(pointsOfPlate),
  ];
  const enough = 0.3 * Math.min(box.width, box.height);
  let best = { centre: points[0], clearance: 0, score: Number.NEGATIVE_INFINITY };
  for (const [x, y] of points.map((point) => box.wholeCentre(point))) {
    const small = placed.filter(({ solid }) => solid.radius < enough);
    const clearance = Math.min(
      ...[x, y, box.width - x, box.height - y],
      ...solid.map(([sx, sy]) => Math.hypot(x - sx, y - sy)),
      ...small.flatMap(({ centres, solid }) => centres.map(([cx, cy]) => Math.hypot(x - cx, y - cy) - solid.radius)),
    );
    // Among points with room enough, the nearest to the middle.
    const score = Math.min(clearance, enough) - 1e-3 * Math.hypot(x - box.width / 2, y - box.height / 2);
    if (score > best.score) best = { centre: [x, y], clearance, score };
  }
  const centre = box.toScene(best.centre);
  const { axis } = model;
  return {
    centre: axis && onAxis ? withComponent(centre, axis.radial, axis.level) : centre,
    clearance: best.clearance * box.unit,
  };
}

/** Points along the outline of a body that has a line in it. */
function pointsOfPlate({ solid: { body, edges }, angle, centres }: PlacedSolid): Vec2[] {
  const points: Vec2[] = [];
  for (let at = 0; body.hasLine && at < edges.length; at += 4) {
    const [x0, y0, x1, y1] = edges.slice(at, at + 4);
    const count = Math.ceil(CELLS * Math.hypot(x1 - x0, y1 - y0));
    for (let k = 0; k < count; k++)
      points.push(rotate([x0 + (k / count) * (x1 - x0), y0 + (k / count) * (y1 - y0)], angle));
  }
  return centres.flatMap(([cx, cy]) => points.map(([x, y]): Vec2 => [cx + x, cy + y]));
}
