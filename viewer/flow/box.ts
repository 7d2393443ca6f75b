import { shownBox, withComponent } from "../../src/exports/shown-box.ts";
import type { Axis, Model, Vec2 } from "../../src/scene/model.ts";

/** A part of the box, in box units. */
export interface Region {
  readonly left: number;
  readonly bottom: number;
  readonly width: number;
  readonly height: number;
}

/**
 * The shown box in box units: the corner is at zero and the longer side is 1. Single precision, which the GPU and
 * canvas paths use, cannot hold a scene in micrometres or one far from its origin.
 */
export class Box {
  readonly origin: Vec2;
  /** The scene's length of one box unit. */
  readonly unit: number;
  readonly width: number;
  readonly height: number;
  readonly periodic: readonly [boolean, boolean];
  /** The axis that the scene is turned about, at its level in box units. It runs through the middle. */
  readonly axis?: Axis;

  constructor(model: Pick<Model, "origin" | "size" | "walls" | "axis">) {
    const { origin, size } = shownBox(model);
    const { walls, axis } = model;
    this.origin = origin;
    this.unit = Math.max(...size);
    this.width = size[0] / this.unit;
    this.height = size[1] / this.unit;
    this.periodic = [walls.left.kind === "periodic", walls.bottom.kind === "periodic"];
    this.axis = axis && { ...axis, level: size[axis.radial] / this.unit / 2 };
  }

  fromScene([x, y]: Vec2): Vec2 {
    return [(x - this.origin[0]) / this.unit, (y - this.origin[1]) / this.unit];
  }

  toScene([x, y]: Vec2): Vec2 {
    return [this.origin[0] + x * this.unit, this.origin[1] + y * this.unit];
  }

  matches(other: Box): boolean {
    const isAsLarge = this.unit === other.unit && this.width === other.width && this.height === other.height;
    return isAsLarge && this.axis?.side === other.axis?.side;
  }

  contains(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** Brings a point of the mirror image back to the half that is solved. */
  fold(point: Vec2): Vec2 {
    const { axis } = this;
    return axis ? withComponent(point, axis.radial, axis.level + Math.abs(point[axis.radial] - axis.level)) : point;
  }

  /** The centre of a whole body, from that of its section. A body of revolution has it on the axis. */
  wholeCentre(point: Vec2): Vec2 {
    return this.axis ? withComponent(point, this.axis.radial, this.axis.level) : point;
  }

  /** Brings a point back through periodic walls. */
  wrap([x, y]: Vec2): Vec2 {
    return [
      this.periodic[0] ? x - this.width * Math.floor(x / this.width) : x,
      this.periodic[1] ? y - this.height * Math.floor(y / this.height) : y,
    ];
  }

  /** A point, wrapped, and those of its periodic copies that come within `reach` of the box, except along `spans`. */
  copies(point: Vec2, reach: number, spans: readonly boolean[]): Vec2[] {
    const [x, y] = this.wrap(point);
    const along = (at: number, period: number, periodic: boolean): number[] =>
      periodic ? [at, at - period, at + period].filter((copy) => copy >= -reach && copy <= period + reach) : [at];
    return along(x, this.width, this.periodic[0] && !spans[0]).flatMap((copyX) =>
      along(y, this.height, this.periodic[1] && !spans[1]).map((copyY): Vec2 => [copyX, copyY]),
    );
  }
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}
