/** Changes to a scene as the user wrote it. None touches its argument. */

import { Budget } from "../../src/scene/geometry/budget.ts";
import { boundsOf } from "../../src/scene/geometry/path.ts";
import { characteristicSpeed, compileScene, parseScene, type SceneInput } from "../../src/scene/index.ts";
import type { BodyModel, Model, Vec2 } from "../../src/scene/model.ts";
import type { Body } from "../../src/scene/schema/body.ts";
import type { Shape } from "../../src/scene/schema/shape.ts";
import { ShapeTracer } from "../../src/scene/shapes/index.ts";
import { isPlate } from "../../src/scene/shapes/line.ts";
import { clamp } from "../flow/box.ts";
import { type Pose, plateMass } from "../flow/solids.ts";
import { parameterNamed, withParameter } from "./parameters.ts";

export type BodyInput = NonNullable<SceneInput["bodies"]>[number];
export type ShapeInput = BodyInput["shape"];

type PartInput = Exclude<ShapeInput, { type: "union" }>;

/** The cells, or the accuracy, at which a steady flow can be solved about as fast as a hand moves. */
const SKETCH_CELLS = 2000;
const SKETCH_ACCURACY = 0.2;
/** A steady scene that is put in time runs until its fluid has crossed the box this often. */
const CROSSINGS = 6;

export const tidy = (value: number, digits = 4): number => Number(value.toPrecision(digits));

export function withBody(scene: SceneInput, index: number, body?: BodyInput): SceneInput {
  return { ...scene, bodies: (scene.bodies ?? []).toSpliced(index, 1, ...(body ? [body] : [])) };
}

/** A plate that is set free needs a mass in place of a density. */
export function withMotion(body: BodyInput, motion: "fixed" | "free", compiled: BodyModel, model: Model): BodyInput {
  const { velocity: _, angularVelocity: __, ...still } = body;
  if (motion === "fixed" || compiled.volume > 0 || body.mass !== undefined) return { ...still, motion };
  return { ...still, motion, density: undefined, mass: tidy(plateMass(model, compiled), 2) };
}

/** Without a body, `fluid.reynolds` has no length to go by, so the viscosity that it stood for takes its place. */
export function withoutBody(scene: SceneInput, index: number): SceneInput {
  const rest = withBody(scene, index);
  const { reynolds, ...fluid } = scene.fluid;
  if (reynolds === undefined || rest.bodies?.length || scene.reference?.length) return rest;
  return { ...rest, fluid: { ...fluid, viscosity: tidy(compileScene(parseScene(scene)).viscosity, 6) } };
}

/** In tenths of a degree, within a half turn either way. */
function alphaOf(angle: number): number {
  const degrees = (-angle * 180) / Math.PI;
  return Math.round(10 * (degrees - 360 * Math.round(degrees / 360))) / 10 + 0;
}

/** Rounded finer than a pixel, so that the scene stays pleasant to read. A shape may have to meet an axis exactly. */
export function rounded(position: Vec2, pixel: number, { axis }: Pick<Model, "axis">): [number, number] {
  const grain = 10 ** Math.floor(Math.log10(pixel));
  const [x, y] = position.map((value, k) => tidy(k === axis?.radial ? value : Math.round(value / grain) * grain, 14));
  return [x, y];
}

/** What is not given stays as it is written. A turn sets the parameter that the body's angle is, if it is one. */
export function withMovedBody(scene: SceneInput, index: number, pose: Partial<Pose>): SceneInput {
  const { position, angle } = pose;
  const body: BodyInput = { ...(scene.bodies ?? [])[index], ...(position && { position: [...position] }) };
  if (angle === undefined) return withBody(scene, index, body);
  const [key, value] = body.alpha === undefined ? ["angle", Number(angle.toFixed(3))] : ["alpha", alphaOf(angle)];
  const parameter = parameterNamed(scene, body.alpha ?? body.angle);
  if (!parameter) return withBody(scene, index, { ...body, [key]: value });
  const { name, min = value, max = value } = parameter;
  return withParameter(withBody(scene, index, body), name, clamp(value, min, max));
}

function breadthOf(shape: Shape): number {
  const { left, right } = boundsOf(new ShapeTracer(new Budget()).trace(shape, "shape"));
  return right - left;
}

/**
 * The body keeps its density, its pivot stays at the same place on it, and its deformation grows with it. `body` is
 * `written` with its formulas worked out.
 */
export function resizedBody(written: BodyInput, body: Body, factor: number, { axis }: Pick<Model, "axis">): BodyInput {
  const dimensions = (isPlate(body.shape) ? 1 : 2) + (axis ? 1 : 0);
  const stretched = (formula: number | string): string => String(formula).replace(/\b[xy]\b/g, `($&/${tidy(factor)})`);
  const displacement = (value: number | string): number | string =>
    typeof value === "number" ? size(value) : `${tidy(factor)}*(${stretched(value)})`;
  const { deformation } = written;
  const size = (length: number): number => tidy(length * factor);
  const point = ([x, y]: readonly number[]): [number, number] => [tidy(x * factor, 7), tidy(y * factor, 7)];
  const resized = (shape: PartInput): PartInput => {
    switch (shape.type) {
      case "circle":
        return { ...shape, radius: size(shape.radius) };
      case "ellipse":
        return { ...shape, a: size(shape.a), b: size(shape.b) };
      case "rectangle":
        return { ...shape, width: size(shape.width), height: size(shape.height) };
      case "polygon":
      case "line":
        return { ...shape, points: shape.points.map(point) };
      case "naca":
        return { ...shape, chord: size(shape.chord ?? 1) };
      case "airfoil":
        return { ...shape, chord: size(shape.chord ?? breadthOf(shape)) };
      case "svg":
        return { ...shape, width: size(shape.width ?? breadthOf(shape)) };
      case "levelSet":
        return {
          ...shape,
          radius: size(shape.radius),
          phi: stretched(shape.phi),
        };
    }
  };
  return {
    ...written,
    shape:
      body.shape.type === "union"
        ? {
            ...body.shape,
            parts: body.shape.parts.map((part) => ({
              ...part,
              shape: resized(part.shape),
              ...(part.position && { position: point(part.position) }),
            })),
          }
        : resized(body.shape),
    ...(body.pivot && { pivot: point(body.pivot) }),
    ...(body.mass !== undefined && { mass: tidy(body.mass * factor ** dimensions) }),
    ...(deformation && { deformation: [displacement(deformation[0]), displacement(deformation[1])] }),
  };
}

/** A mesh with `along` cells on the longer side, and cells of the same shape. */
export function withResolution(scene: SceneInput, model: Model, along: number): SceneInput {
  const factor = along / Math.max(...model.cells);
  const [nx, ny] = model.cells.map((count) => Math.max(4, Math.round(count * factor)));
  return { ...scene, domain: { ...scene.domain, cells: [nx, ny] } };
}

/** The scene's `accuracy`, kept within what the schema allows. */
export function withAccuracy(scene: SceneInput, accuracy: number): SceneInput {
  return { ...scene, accuracy: clamp(tidy(accuracy, 2), 1e-6, 0.2) };
}

/** Whether the mesh is, or starts from, the model's `cells`. */
export const hasCells = ({ refinement }: Model): boolean => !refinement || refinement.fromCells;

/** A steady scene on a mesh that is coarse enough to follow a drag. */
export function sketchOf(scene: SceneInput, model: Model): SceneInput {
  const shrink = Math.sqrt(SKETCH_CELLS / (model.cells[0] * model.cells[1]));
  const coarse =
    hasCells(model) && shrink < 1 ? withResolution(scene, model, shrink * Math.max(...model.cells)) : scene;
  return model.refinement ? withAccuracy(coarse, SKETCH_ACCURACY) : coarse;
}

export function inTime(scene: SceneInput, model: Model): SceneInput {
  const speed = model.reference?.speed ?? (characteristicSpeed(model) || 1);
  return { ...scene, time: { end: tidy((CROSSINGS * Math.max(...model.size)) / speed, 2) } };
}
