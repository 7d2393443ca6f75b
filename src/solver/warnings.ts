import type { Model } from "../scene/model.ts";
import { placeOutline } from "../scene/placement.ts";
import { characteristicLength, characteristicSpeed, reynoldsNumber } from "../scene/scales.ts";
import { significant } from "../scene/wording.ts";
import type { ProbeReading, Warning } from "./result.ts";
import { isRetired, type RunState } from "./run-state.ts";
import { REYNOLDS_CEILING } from "./step.ts";

/** A cylinder sheds vortices from Re 47 in open flow, and a little later between walls. */
const SHEDDING_REYNOLDS = 60;
/** Of the gross flux. */
const NOTABLE_MISMATCH = 1e-4;

/** Warnings follow from the state alone, so a run gives the same ones however it is split. */
export function warningsOf(model: Model, state: RunState, probes: readonly ProbeReading[]): Warning[] {
  const warnings = [...model.warnings];
  const warn = (code: string, message: string): void => void warnings.push({ code, message });
  if (state.cellReynolds > REYNOLDS_CEILING) {
    const cells = resolvingCells(model, state.cellReynolds);
    const limited =
      model.time && model.method.preset === "robust" ? " Viscosity was added there to keep the run bounded." : "";
    warn(
      "coarse-mesh",
      `The mesh is too coarse for this flow: the Reynolds number of a cell reached ${Math.round(state.cellReynolds)}, and up to ${REYNOLDS_CEILING} is resolved.${limited} The forces may be far off; domain.cells of about [${cells.join(", ")}] would do, or a higher fluid.viscosity.`,
    );
  }
  if (state.fluxMismatch > NOTABLE_MISMATCH) {
    warn(
      "net-flux",
      `The flux into closed fluid misses the flux out by ${significant(100 * state.fluxMismatch, 2)}% of their sum; the rest is spread evenly over it. Balance the walls' velocities, raise domain.cells, or make one wall "outflow".`,
    );
  }
  if (state.laggedSteps > 0) {
    warn(
      "not-converged",
      `In ${state.laggedSteps} of ${state.steps} steps the nonlinear system had no solution within reach, and convection was extrapolated from the steps before. Without a ghost penalty a sliver can resonate like this; method.preset "robust" does not.`,
    );
  }
  const wake = !model.time && model.convection ? wakeReynolds(model) : 0;
  if (wake > SHEDDING_REYNOLDS) {
    warn(
      "maybe-unsteady",
      `A body's wake has a Reynolds number of about ${significant(wake, 2)}, at which it sheds vortices, so this steady flow may be one that never occurs. Add "time" to see.`,
    );
  }
  state.bodies.forEach((record, index) => {
    if (isRetired(record))
      warn(
        "body-retired",
        `bodies.${index} left through an outflow at t = ${significant(record.retiredAt, 6)}, and takes no further part.`,
      );
  });
  probes.forEach(({ insideBody }, index) => {
    if (insideBody !== undefined)
      warn(
        "probe-inside-body",
        `probes.${index} is inside bodies.${insideBody}, so it reads that body's velocity and no pressure.`,
      );
  });
  return warnings;
}

/** Cells that bring their Reynolds number under the ceiling, or that are half a boundary layer across if those are fewer. */
function resolvingCells(model: Model, cellReynolds: number): number[] {
  const layer = characteristicLength(model) / Math.sqrt(reynoldsNumber(model));
  const cell = Math.sqrt((model.size[0] * model.size[1]) / (model.cells[0] * model.cells[1]));
  const underCeiling = (1.25 * cellReynolds) / REYNOLDS_CEILING;
  const factor = Math.min(underCeiling, Math.max((2 * cell) / layer, Math.sqrt(underCeiling)));
  return model.cells.map((count) => Math.ceil(factor * count));
}

/** By the greatest width across the stream of a body that stands clear of the walls. */
function wakeReynolds(model: Model): number {
  const { walls, origin, size } = model;
  const passes = [walls.left, walls.right, walls.bottom, walls.top].map(
    ({ kind }) => kind === "outflow" || kind === "periodic",
  );
  const widths = model.bodies.map((body) => {
    const points = placeOutline(body.outline, body.position, body.angle);
    const [width, height] = [0, 1].map((axis) => {
      const values = points.filter((_, k) => k % 2 === axis).sort();
      const [low, high] = [values[0], values[values.length - 1]];
      return low > origin[axis] && high < origin[axis] + size[axis] ? high - low : 0;
    });
    if (body.fluidInside || width * height === 0) return 0;
    return passes[0] || passes[1] ? height : passes[2] || passes[3] ? width : Math.min(width, height);
  });
  const widest = Math.max(0, ...widths);
  return widest > 0 ? (model.density * characteristicSpeed(model) * widest) / model.viscosity : 0;
}
