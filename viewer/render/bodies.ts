import type { Vec2 } from "../../src/scene/model.ts";
import { rotate } from "../../src/scene/placement.ts";
import { clamp } from "../flow/box.ts";
import type { Flow } from "../flow/flow.ts";
import type { PlacedSolid, Solid } from "../flow/solids.ts";
import type { Camera } from "./camera.ts";
import type { Palette } from "./palette.ts";

const CONTAINER_FILL = "#6f7b8c";
const MAX_LABELLED_BODIES = 3;
/** In CSS pixels: a plate has no thickness, so it is drawn this wide at any zoom. */
const PLATE_WIDTH = 2.6;
const paths = new WeakMap<Solid, Path2D>();

/** Draws bodies and their loads on a 2D canvas, which keeps curves and corners exact at any zoom. */
export class BodyPainter {
  private readonly context: CanvasRenderingContext2D;
  private readonly flow: Flow;
  private readonly camera: Camera;
  private readonly palette: Palette;

  constructor(context: CanvasRenderingContext2D, flow: Flow, camera: Camera, palette: Palette) {
    this.context = context;
    this.flow = flow;
    this.camera = camera;
    this.palette = palette;
    context.lineJoin = "round";
    context.lineCap = "round";
  }

  solids(filled: boolean): void {
    this.onEachSide(() => this.section(filled));
  }

  /** The dash and dot of a centre line, dark on light so that it shows on any colour. */
  axis(): void {
    const { context, camera } = this;
    const { box } = this.flow;
    if (!box.axis) return;
    const path = new Path2D();
    const { left, bottom, width, height } = camera.region;
    path.moveTo(...camera.toPixels(box.wholeCentre([left, bottom])));
    path.lineTo(...camera.toPixels(box.wholeCentre([left + width, bottom + height])));
    context.setLineDash([14, 6, 1, 6]);
    this.stroke(path, "rgb(255 255 255 / 0.75)", 2.6);
    this.stroke(path, "#10151f", 1);
    context.setLineDash([]);
  }

  /** Each trail is a centroid's path in the scene's coordinates. */
  trails(trails: readonly (readonly Vec2[])[]): void {
    const { box } = this.flow;
    const path = new Path2D();
    for (const trail of trails) {
      let last: Vec2 | undefined;
      for (const position of trail) {
        const point = box.wholeCentre(box.wrap(box.fromScene(position)));
        const jump = (axis: 0 | 1, period: number): boolean =>
          !last || (box.periodic[axis] && Math.abs(point[axis] - last[axis]) > period / 2);
        path[jump(0, box.width) || jump(1, box.height) ? "moveTo" : "lineTo"](...this.camera.toPixels(point));
        last = point;
      }
    }
    this.context.setLineDash([5, 5]);
    this.stroke(path, `rgb(${this.palette.ink.join(" ")} / 0.8)`, 1.5);
    this.context.setLineDash([]);
  }

  /** `limit` is the force that gets the longest arrow. In a `stream`, a force is drawn as its drag and its lift. */
  forces(limit: number, stream?: Vec2): void {
    const longest = Math.min(110, 0.45 * Math.min(this.camera.width, this.camera.height));
    const reach = longest / Math.sqrt(Math.max(1, this.flow.solids.length / 2));
    const path = new Path2D();
    const labels: [string, Vec2, Vec2][] = [];
    for (const { index, solid, centres } of this.flow.solids) {
      if (solid.body.fluidInside) continue;
      const { force } = this.flow.frame.bodies[index];
      for (const [label, part] of stream ? dragAndLift(force, stream) : [["", force] as const]) {
        for (const centre of centres) {
          const tip = this.arrow(path, this.flow.box.wholeCentre(centre), part, limit, reach, 8);
          if (tip && label) labels.push([label, tip, part]);
        }
      }
    }
    this.strokeArrows(path, 2.5);
    if (this.flow.solids.length <= MAX_LABELLED_BODIES) for (const label of labels) this.label(...label);
  }

  /** An arrow that pushes on the surface ends there, and one that pulls starts there, so both lie in the fluid. */
  tractions(limit: number): void {
    const { box, frame, poses } = this.flow;
    const longest = Math.min(48, 0.25 * Math.min(this.camera.width, this.camera.height));
    const path = new Path2D();
    for (const { index } of this.flow.solids) {
      const body = frame.bodies[index];
      const pose = poses[index];
      let sinceLast = Number.POSITIVE_INFINITY;
      for (const { position, normal, traction, length } of body.surface) {
        sinceLast += (length / box.unit) * this.camera.scale;
        if (sinceLast < 9) continue;
        sinceLast = 0;
        const arm = rotate([position[0] - body.position[0], position[1] - body.position[1]], pose.angle - body.angle);
        const point = box.wrap(box.fromScene([pose.position[0] + arm[0], pose.position[1] + arm[1]]));
        const pushes = traction[0] * normal[0] + traction[1] * normal[1] < 0;
        this.arrow(path, point, traction, limit, longest, 4, pushes);
      }
    }
    this.onEachSide(() => this.strokeArrows(path, 1.2));
  }

  /** Only the half on the box's side of an axis is solved, so the other is its image whatever the shape has there. */
  private onEachSide(draw: () => void): void {
    const { context, camera } = this;
    const { box } = this.flow;
    const [left, bottom] = camera.toPixels(box.wholeCentre([0, 0]));
    const [right, top] = camera.toPixels([box.width, box.height]);
    for (const { a, b, c, d, e, f } of camera.sides) {
      context.save();
      context.transform(a, b, c, d, e, f);
      if (box.axis) {
        // The halves overlap by a pixel, or the field would show through their seam.
        context.beginPath();
        context.rect(left - 1, top - 1, right - left + 2, bottom - top + 2);
        context.clip();
      }
      draw();
      context.restore();
    }
  }

  /** Filling after all the strokes hides the inner half of each, so overlapping bodies get one outline. */
  private section(filled: boolean): void {
    const { context, palette } = this;
    const shapes = this.flow.solids.map((placed) => ({ placed, path: this.pathOf(placed) }));
    for (const { placed, path } of shapes) {
      if (filled && placed.solid.body.hasLine) this.stroke(path, palette.casing, PLATE_WIDTH + 2);
      else this.stroke(path, palette.outline, filled ? 1.6 : 2);
    }
    if (!filled) return;
    const [left, top] = this.camera.toPixels([0, this.flow.box.height]);
    const [right, bottom] = this.camera.toPixels([this.flow.box.width, 0]);
    for (const { placed, path } of shapes) {
      const { fluidInside, hasLine } = placed.solid.body;
      const colour = fluidInside ? CONTAINER_FILL : palette.solid;
      if (hasLine) this.stroke(path, colour, PLATE_WIDTH);
      if (fluidInside) path.rect(left - 1, top - 1, right - left + 2, bottom - top + 2);
      context.fillStyle = colour;
      context.fill(path, "evenodd");
    }
    for (const { placed } of shapes) this.turnMark(placed);
  }

  private stroke(path: Path2D, style: string, width: number): void {
    this.context.strokeStyle = style;
    this.context.lineWidth = width;
    this.context.stroke(path);
  }

  private pathOf({ solid, centres, angle }: PlacedSolid): Path2D {
    const shape = paths.get(solid) ?? new Path2D(solid.path);
    paths.set(solid, shape);
    const path = new Path2D();
    for (const centre of centres) path.addPath(shape, this.camera.bodyMatrix(centre, angle));
    return path;
  }

  /** A pivot away from the centroid gets a dot. So does a disc that can turn, or it would look the same at any angle. */
  private turnMark({ solid, centres, angle }: PlacedSolid): void {
    const { body, radius, pivot } = solid;
    const pivoted = Math.hypot(...body.pivot) > 0.01 * body.radius;
    const round = body.area > 0.97 * Math.PI * body.radius ** 2;
    if (!(round || pivoted) || body.fluidInside || body.motion[2].kind === "fixed") return;
    const [dx, dy] = rotate(pivoted ? pivot : [0.7 * radius, 0], angle);
    const size = Math.min(5, 0.12 * radius * this.camera.scale);
    this.context.fillStyle = "rgb(255 255 255 / 0.7)";
    for (const [x, y] of centres) {
      this.context.beginPath();
      this.context.arc(...this.camera.toPixels([x + dx, y + dy]), size, 0, 2 * Math.PI);
      this.context.fill();
    }
  }

  private arrow(
    path: Path2D,
    at: Vec2,
    vector: Vec2,
    limit: number,
    longest: number,
    head: number,
    ends = false,
  ): Vec2 | undefined {
    const length = longest * Math.min(1.5, Math.hypot(...vector) / limit);
    if (!(length >= 2)) return undefined;
    const heading = Math.atan2(-vector[1], vector[0]);
    const step = ([x, y]: Vec2, distance: number, turn = 0): Vec2 => [
      x + distance * Math.cos(heading + turn),
      y + distance * Math.sin(heading + turn),
    ];
    const tip = step(this.camera.toPixels(at), ends ? 0 : length);
    const barb = Math.min(head, 0.6 * length);
    path.moveTo(...step(tip, -length));
    path.lineTo(...tip);
    path.moveTo(...step(tip, -barb, 0.5));
    path.lineTo(...tip);
    path.lineTo(...step(tip, -barb, -0.5));
    return tip;
  }

  /** Writes just beyond the tip of an arrow that points along `way`. */
  private label(text: string, [x, y]: Vec2, way: Vec2): void {
    const { context } = this;
    const size = Math.hypot(...way);
    const { width, height } = this.camera;
    if (x < 0 || x > width) return;
    const place = [
      clamp(x + (22 * way[0]) / size, 18, width - 18),
      clamp(y - (12 * way[1]) / size, 8, height - 8),
    ] as const;
    context.font = "600 12px system-ui, sans-serif";
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.strokeStyle = "rgb(16 21 31 / 0.8)";
    context.lineWidth = 3;
    context.fillStyle = "#fff";
    context.strokeText(text, ...place);
    context.fillText(text, ...place);
  }

  private strokeArrows(path: Path2D, width: number): void {
    this.stroke(path, "rgb(16 21 31 / 0.55)", width + 1.4);
    this.stroke(path, this.palette.arrow, width);
  }
}

function dragAndLift(force: Vec2, [x, y]: Vec2): (readonly [string, Vec2])[] {
  const drag = force[0] * x + force[1] * y;
  return [
    ["Drag", [drag * x, drag * y]],
    ["Lift", [force[0] - drag * x, force[1] - drag * y]],
  ];
}
