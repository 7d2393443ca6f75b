import type { Budget } from "../geometry/budget.ts";
import { angleBetween, chordOf, distance, startOf } from "../geometry/cubic.ts";
import { momentsOf } from "../geometry/moments.ts";
import { Overlay } from "../geometry/overlay.ts";
import { boundsOf, extentOf, type Path } from "../geometry/path.ts";
import type { Vec2 } from "../model.ts";

export interface Untangled {
  /** The boundary of what the loop winds round in its main sense, with that on its left. */
  readonly solid: Path;
  /** The area that it winds round twice, or the other way, as a fraction of the solid's. */
  readonly tangledFraction: number;
  /** Where it crosses itself, if it does. */
  readonly crossing?: Vec2;
  /** The sharpest of its corners in the tangle: the likeliest mistake. */
  readonly suspect?: Vec2;
}

/** Examines one closed, gentle loop of either winding. */
export function untangle(loop: Path, budget: Budget): Untangled {
  if (loop.length === 0) return { solid: [], tangledFraction: 0 };
  // One loop has no rival within the error of an arc, so the tolerance can be near rounding and leave it exact.
  const overlay = new Overlay([loop], budget, 1e-3 * extentOf(boundsOf(loop)));
  const sense = momentsOf(loop).area < 0 ? -1 : 1;
  const solid = overlay.boundary((windings) => sense * (windings.get(0) ?? 0) > 0);
  const tangled = overlay.boundary((windings) => (windings.get(0) ?? sense) !== sense);
  if (tangled.length === 0) return { solid, tangledFraction: 0 };

  const givenPoints = new Set(loop.map((segment) => startOf(segment).join()));
  const corners = tangled.map(startOf);
  const crossing = corners.find((point) => !givenPoints.has(point.join())) ?? corners[0];
  const inTangle = new Set(corners.map((point) => point.join()));
  let [suspect, sharpest] = [crossing, -1];
  for (const [i, segment] of loop.entries()) {
    const turn = angleBetween(chordOf(loop[(i || loop.length) - 1]), chordOf(segment));
    if (turn > sharpest && inTangle.has(startOf(segment).join())) [suspect, sharpest] = [startOf(segment), turn];
  }
  return { solid, tangledFraction: momentsOf(tangled).area / momentsOf(solid).area, crossing, suspect };
}

export function indexOfNearest(points: readonly Vec2[], target: Vec2): number {
  return points.reduce((best, point, i) => (distance(point, target) < distance(points[best], target) ? i : best), 0);
}
