import { InputError } from "../errors.ts";
import { compileValue, compileVector } from "./expression/index.ts";
import { momentsOf, reachOf } from "./geometry/moments.ts";
import { gentle, type Path, reversePath, toOutline, translatePath } from "./geometry/path.ts";
import type { BodyModel, Freedom, Vec2 } from "./model.ts";
import type { Body } from "./schema/body.ts";
import type { Scene } from "./schema/scene.ts";

const SYMMETRIC_SHAPES = new Set(["circle", "ellipse", "rectangle"]);

/** `path` is the traced shape, in its own coordinates. */
export function compileBody(body: Body, key: string, scene: Scene, path: Path): BodyModel {
  const moments = momentsOf(path);
  const { area, polar } = moments;
  const centroid: Vec2 = SYMMETRIC_SHAPES.has(body.shape.type) ? [0, 0] : moments.centroid;
  const centred = gentle(translatePath(path, [-centroid[0], -centroid[1]]));
  const radius = body.shape.type === "circle" ? body.shape.radius : reachOf(centred);
  if (!(area > 1e-12 * radius * radius && polar > 0)) {
    throw InputError.at(`${key}.shape`, "encloses no area. Give it a thickness.");
  }

  const mass = body.mass ?? area * (body.density ?? scene.fluid.density);
  const pivot: Vec2 = body.pivot ? [body.pivot[0] - centroid[0], body.pivot[1] - centroid[1]] : [0, 0];
  const motion = [
    compileFreedom(body, "x", key),
    compileFreedom(body, "y", key),
    compileFreedom(body, "angle", key),
  ] as const;
  const [stillX, stillY, stillAngle] = motion.map(isStill);
  const isRound = body.shape.type === "circle" || (body.shape.type === "ellipse" && body.shape.a === body.shape.b);
  const spinsInPlace = isRound && pivot[0] === 0 && pivot[1] === 0;

  return {
    outline: toOutline(body.fluidInside ? reversePath(centred) : centred),
    area,
    radius,
    mass,
    inertia: (mass * polar) / area,
    position: body.position ?? centroid,
    angle: body.angle,
    pivot,
    motion,
    velocity: [...(body.velocity ?? [0, 0]), body.angularVelocity ?? 0],
    ...(body.surfaceVelocity && { surfaceVelocity: compileVector(body.surfaceVelocity, `${key}.surfaceVelocity`) }),
    surfaceFrame: body.surfaceFrame ?? "world",
    fluidInside: body.fluidInside ?? false,
    stationary: !scene.time || (stillX && stillY && (stillAngle || spinsInPlace)),
  };
}

function compileFreedom({ motion }: Body, component: "x" | "y" | "angle", key: string): Freedom {
  const given = typeof motion === "string" ? motion : motion[component];
  if (given === "fixed") return { kind: "fixed" };
  const { velocity, stiffness = 0, damping = 0, rest = 0 } = given === "free" ? {} : given;
  if (velocity === undefined) return { kind: "free", stiffness, damping, rest };
  return { kind: "driven", velocity: compileValue(velocity, `${key}.motion.${component}.velocity`, ["t"]) };
}

function isStill(freedom: Freedom): boolean {
  if (freedom.kind !== "driven") return freedom.kind === "fixed";
  return !freedom.velocity.variesInTime && freedom.velocity.at(0, 0, 0) === 0;
}
