import type { Vec2 } from "../../src/scene/model.ts";
import { rotate } from "../../src/scene/placement.ts";
import type { BodyResult } from "../../src/solver/result.ts";
import type { FlowFrame } from "../flow/fields.ts";
import { whenChanged } from "../hud/dom.ts";
import { showsCoefficients } from "../hud/format.ts";
import type { Session } from "../player/session.ts";
import type { Setup } from "../player/setup.ts";
import { Chart, type Point } from "./chart.ts";
import { widened } from "./range.ts";
import { fromFreeEnd, type Station, sidesOf } from "./sides.ts";

const SIDES = { series: ["upper", "lower"], xLabel: "x/c", dashed: true };
const ARC = { title: "Along the surface", xLabel: "distance along the surface, anticlockwise" };
/** The stress at a sharp edge has no bound, so the axes leave out this share of the chord at each end. */
const EDGE = 0.004;
/** Of the greatest friction. Where friction is all the load, the pressure varies by its error alone. */
const LEAST_SUCTION_SPAN = 0.2;

/** A foil's own chord, pointing downstream, and for any other body the stream. */
function chordOf({ scene, model }: Setup, index: number, { angle }: BodyResult): Vec2 {
  const { shape, alpha } = (scene.bodies ?? [])[index];
  const isFoil = shape.type === "naca" || shape.type === "airfoil" || (alpha !== undefined && shape.type !== "circle");
  if (!isFoil) return model.dragDirection;
  return rotate([Math.cos(angle) * model.dragDirection[0] < 0 ? -1 : 1, 0], angle);
}

function innerValues(curves: Point[][]): number[] {
  return curves.flat().flatMap(({ x, y }) => (x > EDGE && x < 1 - EDGE ? y : []));
}

function plotSides(chart: Chart, curves: Point[][], leastSpan = 0): void {
  const inner = innerValues(curves);
  const range: Vec2 = [Math.min(...inner), Math.max(...inner)];
  chart.setCurves(curves, [0, 1], inner.length > 0 ? widened(range, leastSpan) : undefined);
}

/** The stresses along a body's surface. The function that it returns brings up to date, and gives, those that apply. */
export function surfaceCharts(): (session: Session, frame: FlowFrame, index: number) => Chart[] {
  const suction = new Chart({ title: "Suction, −Cp", ...SIDES });
  const friction = new Chart({ title: "Skin friction, Cf", ...SIDES });
  const coefficients = new Chart({ ...ARC, series: ["Cp", "Cf"] });
  const stresses = new Chart({ ...ARC, series: ["pressure", "shear"] });
  const once = whenChanged();
  let shown: Chart[] = [];

  function plot(setup: Setup, index: number, body: BodyResult): Chart[] {
    const { bodies, axis } = setup.model;
    const scaled = showsCoefficients(setup.model);
    const chord = chordOf(setup, index, body);
    const sides = scaled && !axis && !bodies[index].fluidInside && sidesOf(body.surface, chord);
    if (sides) {
      const curves = (read: (station: Station, side: number) => number): Point[][] =>
        [sides.upper, sides.lower].map((stations, side) => stations.map((at) => ({ x: at.share, y: read(at, side) })));
      // Friction counts toward the tail on both sides, so it is negative where the flow has separated.
      const tailward = chord[0] < 0 ? [1, -1] : [-1, 1];
      const [suctions, frictions] = [curves(({ cp = 0 }) => -cp), curves(({ cf = 0 }, side) => tailward[side] * cf)];
      plotSides(suction, suctions, LEAST_SUCTION_SPAN * Math.max(0, ...innerValues(frictions).map(Math.abs)));
      plotSides(friction, frictions);
      return [suction, friction];
    }
    let passed = 0;
    const surface = fromFreeEnd(body.surface);
    const along = surface.map(({ length }) => {
      passed += length;
      return passed - length / 2;
    });
    const [chart, keys] = scaled ? [coefficients, ["cp", "cf"] as const] : [stresses, ["pressure", "shear"] as const];
    chart.setCurves(
      keys.map((key) => surface.map((point, k) => ({ x: along[k], y: point[key] ?? 0 }))),
      [0, passed],
    );
    return [chart];
  }

  return (session, frame, index) => {
    once([frame, index, session.state], () => {
      const body = session.bodiesIn(frame)[index];
      // A frame with no surface, as at the start of a run, leaves the page's layout as it is.
      if (body.surface.length > 0) shown = plot(session.setupAt(frame.time), index, body);
      else for (const chart of shown) chart.setCurves([[], []], [0, 1]);
    });
    return shown;
  };
}
