import type { Model } from "../scene/model.ts";
import { andersonDepth } from "./flow.ts";

export interface Cost {
  /** WASM memory. A flow so fast that it needs the whole Jacobian takes more, if it is allowed to. */
  readonly memoryBytes: number;
  /** Of one step, or of the steady solve, in units of about a millisecond. */
  readonly work: number;
}

/** From the model alone, without allocating. The constants are fitted a little above measured runs. */
export function estimateCost(model: Model): Cost {
  const [nx, ny] = model.cells;
  const cells = (nx + 1) * (ny + 1);
  const narrow =
    Math.min(nx, ny) * (model.walls.left.kind === "periodic" || model.walls.top.kind === "periodic" ? 1.4 : 1);
  const cell = Math.min(model.size[0] / nx, model.size[1] / ny);
  const moving = model.bodies.some((body) => !body.stationary);
  let pieces = 0;
  for (const { outline } of model.bodies) {
    let length = 0;
    for (let k = 0; k < outline.length; k += 8)
      length += Math.hypot(outline[k + 6] - outline[k], outline[k + 7] - outline[k + 1]);
    pieces += outline.length / 8 + Math.min((2.9 * length) / cell, cells);
  }
  const vectors = cells * (900 + 140 * (andersonDepth(model) + 1));
  const fronts = (moving ? 1.6 : 1) * (narrow ** 2 * 3600 + cells * 500);
  const memoryBytes = Math.ceil(3e6 + vectors + fronts + 16e3 * pieces);
  const solves = model.convection ? (model.time ? 5 : 40) : 2;
  return { memoryBytes, work: 1 + 4e-5 * cells * narrow + 0.03 * pieces + 7e-4 * cells * solves };
}
