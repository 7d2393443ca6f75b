import { type SVGCommand, SVGPathData, SVGPathDataParser } from "svg-pathdata";
import type { Budget } from "../../geometry/budget.ts";
import { type Cubic, line, samePoint, startOf, withEnds } from "../../geometry/cubic.ts";
import { type Path, transformPath, unitArc } from "../../geometry/path.ts";
import type { Vec2 } from "../../model.ts";
import { compose, rotation, translation } from "./coordinates.ts";
import { ElementFault } from "./document.ts";

function parseCommands(data: string): SVGCommand[] {
  const fault = (problem: string) => new ElementFault(`cannot be read as a path: ${problem.slice(0, 100)} Correct it.`);
  if (!/^\s*(m|$)/i.test(data)) throw fault("It must start with M.");
  // The parser would join such a number to the next one.
  const stray = /z[\s,]*[-+.\de]/i.exec(data);
  if (stray) throw fault(`A number follows z at index ${stray.index}.`);
  try {
    const parser = new SVGPathDataParser();
    return parser.finish(parser.parse(data.replace(/\s/g, " ")));
  } catch (error) {
    if (error instanceof SyntaxError) throw fault(error.message.replace(/\.?$/, "."));
    throw error;
  }
}

/** The subpaths, each closed as filling closes it. */
export function readPathData(data: string, budget: Budget): Path[] {
  const loops: Path[] = [];
  let loop: Cubic[] = [];
  let pen: Vec2 = [0, 0];
  /** The last control point, which a smooth command of the same degree reflects. */
  let handle: { degree: number; point: Vec2 } | undefined;
  const close = () => {
    if (loop.length === 0) return;
    const start = startOf(loop[0]);
    loops.push(samePoint(pen, start) ? loop : [...loop, line(pen, start)]);
    [loop, pen] = [[], start];
  };

  for (const command of parseCommands(data)) {
    if (command.type === SVGPathData.CLOSE_PATH) {
      close();
      handle = undefined;
      continue;
    }
    const [dx, dy] = command.relative ? pen : [0, 0];
    const end: Vec2 = ["x" in command ? command.x + dx : pen[0], "y" in command ? command.y + dy : pen[1]];
    const firstControl = (degree: number): Vec2 => {
      if ("x1" in command) return [command.x1 + dx, command.y1 + dy];
      return handle?.degree === degree ? [2 * pen[0] - handle.point[0], 2 * pen[1] - handle.point[1]] : pen;
    };
    if ("x2" in command) {
      const second: Vec2 = [command.x2 + dx, command.y2 + dy];
      loop.push([...pen, ...firstControl(3), ...second, ...end]);
      handle = { degree: 3, point: second };
    } else if (command.type === SVGPathData.QUAD_TO || command.type === SVGPathData.SMOOTH_QUAD_TO) {
      const control = firstControl(2);
      const towards = ([x, y]: Vec2): Vec2 => [x + (2 * (control[0] - x)) / 3, y + (2 * (control[1] - y)) / 3];
      loop.push([...pen, ...towards(pen), ...towards(end), ...end]);
      handle = { degree: 2, point: control };
    } else {
      handle = undefined;
      if (command.type === SVGPathData.MOVE_TO) close();
      else if (!samePoint(pen, end)) {
        const drawn = command.type === SVGPathData.ARC ? arc(pen, end, command) : [line(pen, end)];
        budget.spend(20 * drawn.length);
        loop.push(...drawn);
      }
    }
    pen = end;
  }
  close();
  return loops;
}

/** The library's own conversion uses quarter turns, which are 3e-4 off. */
function arc(from: Vec2, to: Vec2, { rX, rY, xRot, lArcFlag, sweepFlag }: Extract<SVGCommand, { rX: number }>): Path {
  const [cos, sin] = rotation(xRot);
  const [hx, hy] = [(to[0] - from[0]) / 2, (to[1] - from[1]) / 2];
  // Half the chord, in the frame where the ellipse is the unit circle.
  const [u, v] = [(cos * hx + sin * hy) / rX, (cos * hy - sin * hx) / rY];
  const half = Math.hypot(u, v);
  if (!(half > 1e-9 && half < Number.POSITIVE_INFINITY) && !(lArcFlag && half > 0 && half < 1)) return [line(from, to)];
  const growth = Math.max(1, half);
  const small = 2 * Math.asin(half > 1 - 1e-15 ? 1 : half);
  const sweep = (sweepFlag ? 1 : -1) * (lArcFlag ? 2 * Math.PI - small : small);
  const start = Math.atan2(v, u) - sweep / 2 - (Math.sign(sweep) * Math.PI) / 2;
  const stretch = compose(rotation(xRot), [growth * rX, 0, 0, growth * rY, 0, 0]);
  const matrix = compose(compose(translation(...from), stretch), translation(-Math.cos(start), -Math.sin(start)));
  return transformPath(unitArc(start, sweep), matrix).map((c, i, all) =>
    withEnds(c, i === 0 ? from : [c[0], c[1]], i === all.length - 1 ? to : [c[6], c[7]]),
  );
}
