import type { Vec2 } from "../../src/scene/model.ts";
import { type Frame, TriangleKind } from "../../src/solver/frame.ts";
import type { Box } from "./box.ts";
import { type DrawnField, nodalField } from "./fields.ts";
import { type PlacedSolid, type Pose, placeSolids, type Solid, solidAt } from "./solids.ts";

/** A frame, or while playing a blend of two neighbours: `share` is the part of the way to the later one. */
export interface Moment {
  readonly before: Frame;
  readonly after: Frame;
  readonly share: number;
}

/** The flow at one moment, to be read at any point. Points are in box units, values in the scene's units. */
export class Flow {
  readonly box: Box;
  /** The solved frame that is nearest. Figures shown to the user come from it, never from a blend. */
  readonly frame: Frame;
  readonly time: number;
  readonly poses: readonly Pose[];
  readonly solids: readonly PlacedSolid[];
  readonly velocityX: Float32Array;
  readonly velocityY: Float32Array;
  private readonly moment: Moment;

  constructor(box: Box, solids: readonly Solid[], moment: Moment) {
    const { before, after, share } = moment;
    const mix = (from: number, to: number): number => from + share * (to - from);
    this.box = box;
    this.moment = moment;
    this.frame = share < 0.5 ? before : after;
    this.time = mix(before.time, after.time);
    this.poses = before.bodies.map(({ position, angle, retired }, index) => {
      const later = after.bodies[index];
      return {
        position: [mix(position[0], later.position[0]), mix(position[1], later.position[1])],
        angle: mix(angle, later.angle),
        retired,
      };
    });
    this.solids = placeSolids(solids, this.poses, box);
    this.velocityX = this.blend((frame) => frame.velocityX);
    this.velocityY = this.blend((frame) => frame.velocityY);
  }

  field(name: DrawnField): Float32Array {
    return this.blend((frame) => nodalField(frame, name));
  }

  velocityAt(x: number, y: number): Vec2 {
    return [this.interpolate(this.velocityX, x, y), this.interpolate(this.velocityY, x, y)];
  }

  isFluid(x: number, y: number): boolean {
    if (!this.box.contains(x, y)) return false;
    const [nx, ny] = this.frame.cells;
    const across = (x / this.box.width) * nx;
    const up = (y / this.box.height) * ny;
    const i = Math.min(nx - 1, Math.floor(across));
    const j = Math.min(ny - 1, Math.floor(up));
    const kind = this.frame.triangles[2 * (j * nx + i) + Number(across - i + up - j > 1)];
    return kind === TriangleKind.cut ? solidAt(this.solids, x, y) < 0 : kind === TriangleKind.fluid;
  }

  /** The quadratic interpolant of nodal values, as the solver defines it. */
  interpolate(values: Float32Array, x: number, y: number): number {
    const [nx, ny] = this.frame.cells;
    const across = (x / this.box.width) * nx;
    const up = (y / this.box.height) * ny;
    const i = Math.max(0, Math.min(nx - 1, Math.floor(across)));
    const j = Math.max(0, Math.min(ny - 1, Math.floor(up)));
    // The upper right triangle is the lower left one seen from the opposite corner.
    const upper = across - i + up - j > 1;
    const s = upper ? i + 1 - across : across - i;
    const t = upper ? j + 1 - up : up - j;
    const r = 1 - s - t;
    const right = upper ? -1 : 1;
    const above = right * (2 * nx + 1);
    const corner = 2 * ((j + Number(upper)) * (2 * nx + 1) + i + Number(upper));
    return (
      r * (2 * r - 1) * values[corner] +
      s * (2 * s - 1) * values[corner + 2 * right] +
      t * (2 * t - 1) * values[corner + 2 * above] +
      4 * (r * s * values[corner + right] + r * t * values[corner + above] + s * t * values[corner + right + above])
    );
  }

  private blend(read: (frame: Frame) => Float32Array): Float32Array {
    const { before, after, share } = this.moment;
    const from = read(before);
    if (share === 0) return from;
    const to = read(after);
    const values = new Float32Array(from.length);
    for (let node = 0; node < values.length; node++) values[node] = from[node] + share * (to[node] - from[node]);
    return values;
  }
}
