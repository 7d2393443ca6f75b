import type { Vec2 } from "../../src/scene/model.ts";
import { type Frame, TriangleKind } from "../../src/solver/frame.ts";
import type { Box } from "./box.ts";
import { type DrawnField, diagonalRises, nodalField } from "./fields.ts";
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
    const kind = this.frame.triangles[this.locate(x, y).triangle];
    return kind === TriangleKind.cut ? solidAt(this.solids, x, y) < 0 : kind === TriangleKind.fluid;
  }

  /** The quadratic interpolant of nodal values, as the solver defines it. */
  interpolate(values: Float32Array, x: number, y: number): number {
    const { corner, right, above, s, t } = this.locate(x, y);
    const r = 1 - s - t;
    return (
      r * (2 * r - 1) * values[corner] +
      s * (2 * s - 1) * values[corner + 2 * right] +
      t * (2 * t - 1) * values[corner + 2 * above] +
      4 * (r * s * values[corner + right] + r * t * values[corner + above] + s * t * values[corner + right + above])
    );
  }

  /** A point's triangle, its node at the right angle, the steps to the next nodes, and the way along each leg. */
  private locate(x: number, y: number): Record<"triangle" | "corner" | "right" | "above" | "s" | "t", number> {
    const [nx, ny] = this.frame.cells;
    const across = (x / this.box.width) * nx;
    const up = (y / this.box.height) * ny;
    const i = Math.max(0, Math.min(nx - 1, Math.floor(across)));
    const j = Math.max(0, Math.min(ny - 1, Math.floor(up)));
    const rising = diagonalRises(this.frame, i, j);
    const upper = (rising ? i + 1 - across : across - i) + up - j > 1;
    const onRight = upper !== rising;
    const [column, row] = [i + Number(onRight), j + Number(upper)];
    const [wayX, wayY] = [onRight ? -1 : 1, upper ? -1 : 1];
    return {
      triangle: 2 * (j * nx + i) + Number(onRight),
      corner: 2 * (row * (2 * nx + 1) + column),
      right: wayX,
      above: wayY * (2 * nx + 1),
      s: wayX * (across - column),
      t: wayY * (up - row),
    };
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
