/** Scenes that are turned about one side of their box. */

import { InputError } from "../errors.ts";
import { compileValue } from "./expression/index.ts";
import { derivativeAt, distanceToChord, pointAt } from "./geometry/cubic.ts";
import { GAUSS } from "./geometry/moments.ts";
import { fromOutline } from "./geometry/path.ts";
import type { Axis, Outline, Vec2 } from "./model.ts";
import { flattenOutline } from "./placement.ts";
import { greatestInTime } from "./sampling.ts";
import type { Body } from "./schema/body.ts";
import type { Scene } from "./schema/scene.ts";
import { brief } from "./wording.ts";

/** How far a half shape may reach over the axis, and how lopsided a whole one may be, in radii. */
const OVERHANG = 1e-4;
const ASYMMETRY = 2e-3;
const MAX_MIRRORED_POINTS = 200;

export function axisOf({ walls, domain }: Scene): Axis | undefined {
  if (walls.left === "axis") return { side: "left", radial: 0, level: domain.origin[0] };
  return walls.bottom === "axis" ? { side: "bottom", radial: 1, level: domain.origin[1] } : undefined;
}

/** Refuses what would not be the same all round the axis. */
export function checkSymmetry(scene: Scene, axis: Axis): void {
  const across = "xy"[axis.radial] as "x" | "y";
  const isZero = (value: number | string = 0): boolean => {
    const compiled = compileValue(value, "", ["t"]);
    return greatestInTime(scene, compiled.variesInTime, (t) => Math.abs(compiled.at(0, 0, t))) === 0;
  };
  const refuse = (key: string, what: string, cure: string): never => {
    throw InputError.at(
      key,
      `${what}, but with walls.${axis.side} "axis" the flow must be the same all round it. ${cure}`,
    );
  };
  const { stream, pressureGradient } = scene.fluid;
  const vectors = { gravity: scene.gravity, "fluid.stream": stream, "fluid.pressureGradient": pressureGradient };
  for (const [key, vector] of Object.entries(vectors)) {
    if (!isZero(vector?.[axis.radial])) refuse(key, "points across the axis", `Set its ${across} component to 0.`);
  }
  for (const [index, { motion, velocity, angularVelocity }] of scene.bodies.entries()) {
    const key = `bodies.${index}`;
    const along = `Let the body move along ${"yx"[axis.radial]} alone.`;
    for (const component of [across, "angle"] as const) {
      const given = typeof motion === "string" ? "fixed" : motion[component];
      const isDriven = typeof given === "object" && (given.velocity ?? given.displacement) !== undefined;
      if (given === "fixed" || (isDriven && isZero(given.velocity ?? given.displacement))) continue;
      refuse(
        `${key}.motion.${component}`,
        component === "angle" ? "turns the body" : "moves it across the axis",
        along,
      );
    }
    if (velocity?.[axis.radial]) refuse(`${key}.velocity`, "points across the axis", along);
    if (angularVelocity) refuse(`${key}.angularVelocity`, "turns the body", along);
  }
}

/** A body that is just "free" is free along the axis, as symmetry holds it in the other two. */
export function heldBySymmetry(body: Body, axis: Axis | undefined): Body {
  if (!axis || body.motion !== "free") return body;
  const [x, y] = axis.radial === 0 ? (["fixed", "free"] as const) : (["free", "fixed"] as const);
  return { ...body, motion: { x, y, angle: "fixed" } };
}

/**
 * Only the half on the box's side of the axis is solved, so the other half must be its mirror image, or not be there.
 */
export function checkMirrored(placed: Outline, radius: number, { radial, level, side }: Axis, key: string): void {
  const loops = flattenOutline(placed);
  const points = loops.flat();
  const overhang = points.reduce((most, point) => Math.max(most, level - point[radial]), 0);
  if (overhang <= OVERHANG * radius || points.every((point) => point[radial] <= level)) return;
  const stride = Math.ceil(points.length / MAX_MIRRORED_POINTS);
  const isMirrored = points.every(([x, y], k) => {
    const image: Vec2 = radial === 0 ? [2 * level - x, y] : [x, 2 * level - y];
    return k % stride > 0 || loops.some((loop) => isNear(image, loop, ASYMMETRY * radius));
  });
  if (isMirrored) return;
  throw InputError.at(
    key,
    `reaches ${brief(overhang)} across the axis at walls.${side}, and is not symmetric about it. Centre a symmetric shape on ${"xy"[radial]} = ${brief(level)}, or give only the half on the box's side.`,
  );
}

function isNear(point: Vec2, loop: readonly Vec2[], reach: number): boolean {
  return loop.some((start, k) => distanceToChord(point, start, loop[(k + 1) % loop.length]) <= reach);
}

/** The volume that an outline sweeps out, π∮r²dz, where it is on the box's side. */
export function revolvedVolume(placed: Outline, { radial, level }: Axis): number {
  let sum = 0;
  for (const segment of fromOutline(placed)) {
    for (const [t, weight] of GAUSS)
      sum += weight * Math.max(0, pointAt(segment, t)[radial] - level) ** 2 * derivativeAt(segment, t)[1 - radial];
  }
  return Math.PI * Math.abs(sum);
}
