/** How a scene is changed so that it can be solved live. */

import { compileVector } from "../../src/scene/expression/index.ts";
import {
  characteristicLength,
  characteristicSpeed,
  compileScene,
  type Model,
  parseScene,
  type Scene,
} from "../../src/scene/index.ts";
import { isWhollyFree, mobilityOf } from "../../src/scene/mobility.ts";
import type { BodyModel, Freedom } from "../../src/scene/model.ts";
import type { Body } from "../../src/scene/schema/body.ts";
import type { Target } from "../../src/solver/index.ts";
import { plateMass, startOffset } from "../flow/solids.ts";

/** The finest accuracy at which steps keep up with a pointer. */
const LIVE_ACCURACY = 0.05;

/** A hand gets a speed that takes a body over this many of its own lengths in the scene's time, but at most this Re. */
const [HAND_LENGTHS, HAND_REYNOLDS] = [2, 30];

const FREE: Freedom = { kind: "free", stiffness: 0, damping: 0, rest: 0 };

/** The scene on a mesh that follows the flow, with automatic steps and the default method, which alone has contact. */
export function liveScene(written: object): Scene {
  const { domain, time, accuracy = 0, method: _, exact: __, ...rest } = parseScene(written);
  return parseScene({
    ...rest,
    domain: { size: domain.size, origin: domain.origin },
    time: { end: time?.end },
    probes: [],
    accuracy: Math.max(accuracy, LIVE_ACCURACY),
  });
}

/** What the reader has done to a body. */
export interface Handling {
  /** It has been held at some time. */
  readonly touched: boolean;
  readonly held: boolean;
  /** Where a stationary body rests, if that is not where its scene has it. */
  readonly place?: Target;
}

function compiled(scene: Scene): Model | undefined {
  try {
    return compileScene(scene);
  } catch {
    return undefined;
  }
}

function placedAt(body: Body, compiledBody: BodyModel, pose?: Target): Body {
  if (!pose) return body;
  const { position, angle } = pose;
  const [dx, dy] = startOffset(compiledBody, angle);
  return { ...body, position: [position[0] - dx, position[1] - dy], angle, alpha: undefined };
}

/** Whether a body is clear of the walls and the others, at a pose or where it starts. If not, it cannot move. */
export function isClear({ scene, model }: { scene: Scene; model: Model }, index: number, pose?: Target): boolean {
  // A free plate needs a mass, and any will do.
  const body: Body = { ...placedAt(scene.bodies[index], model.bodies[index], pose), motion: "free", mass: 1 };
  return compiled({ ...scene, bodies: scene.bodies.with(index, body) }) !== undefined;
}

/**
 * The model with the bodies as the reader has them. One that is held is free to follow the hand. One that has been put
 * down is stationary again, which is much cheaper to solve, unless no scene could start with it there.
 */
export function handledModel(scene: Scene, given: Model, handling: readonly Handling[]): Model {
  const places = handling.map(({ held, place }, index) =>
    held || !given.bodies[index].stationary ? undefined : place,
  );
  // The viscosity would change with the width of a body that is turned.
  const fluid = { ...scene.fluid, viscosity: given.viscosity, reynolds: undefined };
  const placed = places.some(Boolean)
    ? compiled({
        ...scene,
        fluid,
        bodies: scene.bodies.map((body, index) => placedAt(body, given.bodies[index], places[index])),
      })
    : given;
  const model = placed ?? given;
  const bodies = model.bodies.map((body, index): BodyModel => {
    const { held } = handling[index];
    return {
      ...(held && !isWhollyFree(model, index) ? freed(model, body) : body),
      stationary: body.stationary && !held && (placed !== undefined || !places[index]),
    };
  });
  const stationaryOutlines = model.stationaryOutlines.filter(({ body }) => bodies[body].stationary);
  const handled = { ...model, bodies, stationaryOutlines };
  return handling.some(({ touched }) => touched) ? { ...handled, ...stirring(handled, given) } : handled;
}

/**
 * The solver takes its scales, and the top speed of a hand, from a scene's data. Still fluid has none, and neither has a
 * scene whose only driven body is held. So they get one as an initial velocity, which a run that goes on from another
 * flow never starts with.
 */
function stirring(model: Model, given: Model): Pick<Model, "initialVelocity"> {
  const { time, viscosity, density, convection } = model;
  const length = characteristicLength(model);
  const laminar = convection ? (HAND_REYNOLDS * viscosity) / (density * length) : Number.POSITIVE_INFINITY;
  const speed = Math.max(characteristicSpeed(given), Math.min((HAND_LENGTHS * length) / (time?.end ?? 1), laminar));
  return speed > characteristicSpeed(model)
    ? { initialVelocity: compileVector([speed, 0], "fluid.initialVelocity") }
    : {};
}

/** A plate that was never meant to be free has no mass yet. */
function freed(model: Model, body: BodyModel): BodyModel {
  const [x, y, turn] = mobilityOf(model, body).map((can, k) => (can ? FREE : body.motion[k]));
  const mass = body.mass || plateMass(model, body);
  return { ...body, motion: [x, y, turn], mass, inertia: body.inertia || (mass * body.radius ** 2) / 3 };
}

/** For each body of `after`, its index in `before`. Where their counts differ, a body is known by how it is written. */
export function matchBodies(before: Scene, after: Scene): (number | undefined)[] {
  if (before.bodies.length === after.bodies.length) return [...after.bodies.keys()];
  const left = before.bodies.map((body) => JSON.stringify(body));
  return after.bodies.map((body) => {
    const index = left.indexOf(JSON.stringify(body));
    if (index < 0) return undefined;
    left[index] = "";
    return index;
  });
}
