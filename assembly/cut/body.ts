import { Meter } from "../support/meter";

/** A body as the flow sees it. Lengths are the scene's, measured from the grid's origin. */
export class Body {
  /** Bézier segments, eight numbers each, about the pivot at angle zero, with the solid on their left. */
  outline: StaticArray<f64> = new StaticArray<f64>(0);
  /** If it deforms, the velocities of those points in its own frame; otherwise empty. */
  outlineRate: StaticArray<f64> = new StaticArray<f64>(0);
  /** Counts the changes of the outline. */
  shapes: i32 = 0;
  /** Greatest distance from the pivot to the outline. */
  radius: f64 = 0.0;
  /** The length of the chords of its segments. */
  outlineLength: f64 = 0.0;
  container: bool = false;
  stationary: bool = false;
  retired: bool = false;
  /** Whether it has a part so thin that the fluid on its two sides needs separate unknowns. */
  thin: bool = false;
  /** Whether that is a plate with no thickness. */
  plate: bool = false;
  /** Whether its outline covers several periods of the box along x, or along y, and so needs no copies that way. */
  spansX: bool = false;
  spansY: bool = false;
  /** Whether its pivot stays in place. */
  hinged: bool = false;

  /** Where the pivot is. The body's three unknowns are this point's velocity and the spin. */
  x: f64 = 0.0;
  y: f64 = 0.0;
  cos: f64 = 1.0;
  sin: f64 = 0.0;

  /** The convection that its surface and the ghost penalty around it have to outweigh: a density times a speed. */
  gripFlux: f64 = 0.0;
  ghostFlux: f64 = 0.0;

  /** Its equations of motion: a 3 × 3 matrix, then the right-hand side without the fluid's loads. */
  readonly equations: StaticArray<f64> = new StaticArray<f64>(12);

  /** The area of the part inside the box. About an axis, it is the volume. */
  area: f64 = 0.0;
  /** The length of the outline that the fluid wets. */
  perimeter: f64 = 0.0;

  /**
   * The legs of the triangles that it asks for: at its surface, and at the least at a corner, at a thin edge and in a
   * gap.
   */
  surfaceSize: f64 = Infinity;
  cornerSize: f64 = Infinity;
  edgeSize: f64 = Infinity;
  gapSize: f64 = Infinity;
  /** How far from its surface those sizes still hold, so that it can move. */
  margin: f64 = 0.0;

  @inline get deforms(): bool {
    return this.outlineRate.length > 0;
  }

  /**
   * A component, in the box's frame, of the deformation's velocity at a point of the segment that starts at
   * `outline[k]`.
   */
  deformationRate(k: i32, t: f64, component: i32): f64 {
    const x = bezier(this.outlineRate, k, t);
    const y = bezier(this.outlineRate, k + 1, t);
    return component == 0 ? this.cos * x - this.sin * y : this.sin * x + this.cos * y;
  }

  /**
   * The x and y velocities of a point in the solid, which is measured from the pivot. The body's own three start at
   * `motion[own]`. A deformation adds that of the nearest part of the outline.
   */
  @inline velocityAt(motion: StaticArray<f64>, own: i32, x: f64, y: f64): v128 {
    const rigid = f64x2(motion[own] - motion[own + 2] * y, motion[own + 1] + motion[own + 2] * x);
    if (!this.deforms) return rigid;
    const segment = this.nearestSegment(x, y);
    return f64x2.add(rigid, f64x2(this.deformationRate(segment, 0.5, 0), this.deformationRate(segment, 0.5, 1)));
  }

  /** Where in `outline` the segment starts whose middle is nearest to a point, which is measured from the pivot. */
  private nearestSegment(x: f64, y: f64): i32 {
    let nearest = 0;
    let least = Infinity;
    for (let k = 0; k < this.outline.length; k += 8) {
      const dx = this.cos * x + this.sin * y - 0.5 * (this.outline[k] + this.outline[k + 6]);
      const dy = this.cos * y - this.sin * x - 0.5 * (this.outline[k + 1] + this.outline[k + 7]);
      if (dx * dx + dy * dy < least) nearest = k;
      least = min(least, dx * dx + dy * dy);
    }
    Meter.work += 2.0 * f64(this.outline.length);
    return nearest;
  }

  measureOutline(): void {
    const p = this.outline;
    for (let k = 0; k < p.length; k += 8) this.outlineLength += Math.hypot(p[k + 6] - p[k], p[k + 7] - p[k + 1]);
  }

  @inline placeX(x: f64, y: f64): f64 {
    return this.x + this.cos * x - this.sin * y;
  }

  @inline placeY(x: f64, y: f64): f64 {
    return this.y + this.sin * x + this.cos * y;
  }
}

/** One coordinate of the segment whose first control point has it at `p[k]`. */
export function bezier(p: StaticArray<f64>, k: i32, t: f64): f64 {
  const s = 1.0 - t;
  return s * s * (s * p[k] + 3.0 * t * p[k + 2]) + t * t * (3.0 * s * p[k + 4] + t * p[k + 6]);
}

/** What no other solid covers of a stationary body's outline, or of a periodic copy's. It is already in place. */
export class ExposedOutline {
  constructor(
    readonly body: i32,
    readonly shiftX: f64,
    readonly shiftY: f64,
    readonly outline: StaticArray<f64>,
  ) {}
}
