import { InputError } from "../errors.ts";
import { axisOf, checkMirrored, heldBySymmetry, revolvedVolume } from "./axis.ts";
import { compileDeformation } from "./deformation/index.ts";
import { compileRate, compileValue, compileVector } from "./expression/index.ts";
import type { Budget } from "./geometry/budget.ts";
import { pointAt, turningPoints } from "./geometry/cubic.ts";
import { momentsOf, reachOf } from "./geometry/moments.ts";
import { fromOutline, type Path, reversePath, toOutline, translatePath } from "./geometry/path.ts";
import type { Axis, BodyModel, Freedom, Vec2 } from "./model.ts";
import { placeOutline, rotate } from "./placement.ts";
import { PRESETS } from "./presets.ts";
import { hasThinPart } from "./proportions.ts";
import type { Body } from "./schema/body.ts";
import type { Scene } from "./schema/scene.ts";
import { isFoil, type Shape } from "./schema/shape.ts";
import { isPlate } from "./shapes/line.ts";
import { type Solid, solidOf, spanning } from "./solid.ts";

type Kinematics = Pick<BodyModel, "position" | "angle" | "pivot" | "motion" | "velocity">;

/** `path` is the traced shape, in its own coordinates. */
export function compileBody(given: Body, key: string, scene: Scene, path: Path, budget: Budget): BodyModel {
  const axis = axisOf(scene);
  const body = heldBySymmetry(given, axis);
  const single = solidOf(body.shape, path);
  const kinematics = compileKinematics(body, key, single.centroid);
  const { position, angle, pivot, motion } = kinematics;
  const [stillX, stillY, stillAngle] = motion.map(isStill);
  const isRound = body.shape.type === "circle" || (body.shape.type === "ellipse" && body.shape.a === body.shape.b);
  const spinsInPlace = isRound && pivot[0] === 0 && pivot[1] === 0 && !body.deformation;
  const staysPut = !scene.time || (stillX && stillY && (stillAngle || spinsInPlace));
  const maySpan = (body.deformation || !staysPut || motion.some(({ kind }) => kind === "free")) && angle === 0;
  const solid = maySpan && !body.fluidInside ? spanning(single, periodsOf(scene), key, budget) : single;
  const spans = [solid.periods[0] > 0, solid.periods[1] > 0] as const;
  if (spans.includes(true) && !stillAngle && body.motion !== "free")
    throw InputError.at(`${key}.motion.angle`, 'turns a body that spans the periodic box. Make it "fixed".');

  const { area, polar } = momentsOf(solid.own);
  const reach = body.shape.type === "circle" && solid === single ? body.shape.radius : reachOf(solid.path);
  if (!(area > 1e-12 * reach * reach && polar > 0)) {
    throw InputError.at(`${key}.shape`, 'encloses no area. Give it a thickness, or make it a "line".');
  }
  const enclosed = axis ? volumeAbout(axis, solid, kinematics, reach, key) : area;
  const volume = isPlate(body.shape) ? 0 : enclosed;
  const mass = massOf(body, key, motion, volume * (body.density ?? scene.fluid.density));
  const about = axis && {
    outward: rotate(axis.radial ? [0, 1] : [1, 0], -angle),
    distance: position[axis.radial] - axis.level,
  };
  const deformation =
    body.deformation && compileDeformation(body.deformation, `${key}.deformation`, solid, scene, about);
  if (deformation && body.fluidInside)
    throw InputError.at(`${key}.deformation`, "cannot deform a container. Build the walls from bodies that deform.");
  const outline = deformation ? fromOutline(deformation.at(0).outline) : solid.path;
  const { preset, ghostVelocity } = { ...PRESETS[scene.method.preset], ...scene.method };

  return {
    ...(body.name && { name: body.name }),
    outline: toOutline(body.fluidInside ? reversePath(outline) : outline),
    area,
    volume,
    thin: preset === "robust" && ghostVelocity > 0 && isThin(body, solid, reach),
    hasLine: solid.thickness > 0,
    spans,
    ...(deformation && { deformation }),
    radius: deformation?.ownRadius ?? reach,
    mass,
    inertia: (mass * polar) / area,
    ...kinematics,
    ...(spans.includes(true) && { motion: [motion[0], motion[1], { kind: "fixed" }] }),
    momentPoint: body.pivot ? pivot : (quarterChord(body.shape, path, solid.centroid) ?? pivot),
    ...(body.surfaceVelocity && { surfaceVelocity: compileVector(body.surfaceVelocity, `${key}.surfaceVelocity`) }),
    surfaceFrame: body.surfaceFrame ?? "world",
    fluidInside: body.fluidInside ?? false,
    stationary: staysPut && !deformation?.moves,
  };
}

/** Refuses a shape that is no body of revolution. */
function volumeAbout(
  axis: Axis,
  { own, centroid }: Solid,
  { position, angle }: Kinematics,
  reach: number,
  key: string,
): number {
  const placed = placeOutline(toOutline(translatePath(own, [-centroid[0], -centroid[1]])), position, angle);
  checkMirrored(placed, reach, axis, `${key}.shape`);
  return revolvedVolume(placed, axis);
}

function periodsOf({ walls, domain }: Scene): Vec2 {
  return [walls.left === "periodic" ? domain.size[0] : 0, walls.bottom === "periodic" ? domain.size[1] : 0];
}

function isThin({ shape, fluidInside }: Body, { thickness, path }: Solid, radius: number): boolean {
  if (thickness > 0) return true;
  return shape.type !== "circle" && hasThinPart(toOutline(fluidInside ? reversePath(path) : path), radius);
}

function massOf(body: Body, key: string, motion: BodyModel["motion"], byDensity: number): number {
  if (isPlate(body.shape) && body.fluidInside)
    throw InputError.at(`${key}.fluidInside`, 'needs an inside, and a line has none. Make the shape a "polygon".');
  if (isPlate(body.shape) && body.mass === undefined && motion.some(({ kind }) => kind === "free"))
    throw InputError.at(
      `${key}.mass`,
      'is needed for a line that is free, since it has no area for a density to fill. Give "mass".',
    );
  return body.mass ?? byDensity;
}

function compileKinematics(body: Body, key: string, centroid: Vec2): Kinematics {
  const pivot: Vec2 = body.pivot ? [body.pivot[0] - centroid[0], body.pivot[1] - centroid[1]] : [0, 0];
  const [x, y, turn] = (["x", "y", "angle"] as const).map((component) => compileFreedom(body, component, key));
  const motion = [x.freedom, y.freedom, turn.freedom] as const;
  const angle = body.alpha ? (-body.alpha * Math.PI) / 180 : body.angle;
  // A displacement at t = 0 moves the pivot, and turns the centroid about it.
  const [before, after] = [angle, angle + turn.shift].map((by) => rotate(pivot, by));
  const placed = body.position ?? centroid;
  return {
    position: [placed[0] + x.shift + (before[0] - after[0]), placed[1] + y.shift + (before[1] - after[1])],
    angle: angle + turn.shift,
    pivot,
    motion,
    velocity: [...(body.velocity ?? [0, 0]), body.angularVelocity ?? 0],
  };
}

/** From the centroid to the point a quarter of the way along an airfoil's chord. */
function quarterChord(shape: Shape, path: Path, centroid: Vec2): Vec2 | undefined {
  if (shape.type === "naca") return [shape.chord / 4 - centroid[0], -centroid[1]];
  if (!isFoil(shape)) return undefined;
  const points = path.flatMap((segment) => [0, ...turningPoints(segment, 0)].map((t) => pointAt(segment, t)));
  const nose = points.reduce((a, b) => (b[0] < a[0] ? b : a));
  const tail = points.reduce((a, b) => (b[0] > a[0] ? b : a));
  return [0.75 * nose[0] + 0.25 * tail[0] - centroid[0], 0.75 * nose[1] + 0.25 * tail[1] - centroid[1]];
}

/** `shift` is the component's displacement at t = 0. */
function compileFreedom(body: Body, component: "x" | "y" | "angle", key: string): { freedom: Freedom; shift: number } {
  const given = typeof body.motion === "string" ? body.motion : body.motion[component];
  if (given === "fixed") return { freedom: { kind: "fixed" }, shift: 0 };
  const { velocity, displacement, stiffness = 0, damping = 0, rest = 0 } = given === "free" ? {} : given;
  const path = `${key}.motion.${component}.${displacement === undefined ? "velocity" : "displacement"}`;
  if (velocity !== undefined)
    return { freedom: { kind: "driven", velocity: compileValue(velocity, path, ["t"]) }, shift: 0 };
  if (displacement === undefined) return { freedom: { kind: "free", stiffness, damping, rest }, shift: 0 };
  const shift = compileValue(displacement, path, ["t"]).at(0, 0, 0);
  const fromStart = compileValue(shift === 0 ? displacement : `(${displacement}) - (${shift})`, path, ["t"]);
  return {
    freedom: { kind: "driven", velocity: compileRate(displacement, path, ["t"]), displacement: fromStart },
    shift,
  };
}

function isStill(freedom: Freedom): boolean {
  if (freedom.kind !== "driven") return freedom.kind === "fixed";
  return !freedom.velocity.variesInTime && freedom.velocity.at(0, 0, 0) === 0;
}
