import { compileBody } from "./compile-body.ts";
import { compileValue, compileVector } from "./expression/index.ts";
import type { Model, Side, Wall } from "./model.ts";
import { placeOutline } from "./placement.ts";
import { PRESETS } from "./presets.ts";
import type { Setting } from "./scales.ts";
import type { Scene } from "./schema/scene.ts";

/**
 * Turns a parsed scene into what the solver takes: outlines, compiled expressions, and a mesh size.
 * Throws an `InputError` when a shape is unusable or the bodies do not fit together in the box.
 */
export function compileScene(scene: Scene): Model {
  const { title, domain, fluid, gravity, time, method, probes, exact } = scene;
  const wall = (side: Side): Wall => {
    const given = scene.walls[side];
    if (typeof given === "string") return { kind: given };
    return { kind: "velocity", velocity: compileVector(given.velocity, `walls.${side}.velocity`) };
  };
  const setting: Setting = {
    origin: domain.origin,
    size: domain.size,
    viscosity: fluid.viscosity,
    density: fluid.density,
    ...(fluid.force && { force: compileVector(fluid.force, "fluid.force") }),
    gravity,
    walls: { left: wall("left"), right: wall("right"), bottom: wall("bottom"), top: wall("top") },
    bodies: scene.bodies.map((body, index) => compileBody(body, `bodies.${index}`, scene)),
    ...(time && { time }),
  };
  const convection = fluid.model === "navier-stokes";
  const stationaryOutlines = setting.bodies.flatMap((b, body) =>
    b.stationary ? [{ body, shift: [0, 0] as const, outline: placeOutline(b.outline, b.position, b.angle) }] : [],
  );
  const h = Math.sqrt((domain.size[0] * domain.size[1]) / 1600);

  return {
    ...(title !== undefined && { title }),
    ...setting,
    cells: domain.cells ?? [Math.ceil(domain.size[0] / h), Math.ceil(domain.size[1] / h)],
    convection,
    stationaryOutlines,
    method: { ...PRESETS[method.preset], ...method },
    probes,
    ...(exact && {
      exact: {
        velocity: compileVector(exact.velocity, "exact.velocity"),
        pressure: compileValue(exact.pressure, "exact.pressure"),
      },
    }),
    warnings: [],
  };
}
