import type { FieldName } from "../element/types.ts";
import type { Flow } from "../flow/flow.ts";
import type { Line } from "../flow/streamlines.ts";
import type { Streak } from "../flow/tracers.ts";
import { DARK_INK, LIGHT_INK, paletteOf } from "./palette.ts";
import { type Ink, StrokeLayer } from "./stroke-layer.ts";

/** In CSS pixels. */
const BARB = 4.5;
const SHORTEST_STREAK = 3;

/** Every colour map is dark in one part and light in another, so the ink changes where the field passes between. */
export function inkOver(flow: Flow, field: FieldName, limit: number): Ink {
  const { ink, diverging } = paletteOf(field);
  if (field === "none" || limit === 0) return () => ink;
  const values = flow.field(field);
  const other = diverging ? LIGHT_INK : DARK_INK;
  return (x, y) => (Math.abs(flow.interpolate(values, x, y)) < (diverging ? 0.7 : 0.55) * limit ? ink : other);
}

/** `scale` is CSS pixels a box unit. */
export function streamlineLayer(lines: readonly Line[], ink: Ink, scale: number): StrokeLayer {
  const all = [...lines, ...lines.flatMap((line) => barbs(line, BARB / scale))];
  return new StrokeLayer({
    id: "streamlines",
    strokes: all.map((line) => ({ line, opacity: 0.6, width: 1 })),
    ink,
    scale,
  });
}

/** An arrowhead in the middle of a line. */
function barbs(line: Line, length: number): Line[] {
  const middle = 2 * Math.floor(line.length / 4);
  const [x0, y0, x, y] = line.slice(middle - 2, middle + 2);
  const heading = Math.atan2(y - y0, x - x0);
  return [heading - 0.55, heading + 0.55].map((way) => [x - length * Math.cos(way), y - length * Math.sin(way), x, y]);
}

/** A tracer in slow fluid is drawn as a faint speck. */
export function tracerLayer(streaks: readonly Streak[], ink: Ink, scale: number): StrokeLayer {
  const strokes = streaks.map(({ line, opacity }) => {
    const [x, y] = line.slice(-2);
    const pixels = scale * Math.hypot(line[0] - x, line[1] - y);
    const heading = Math.atan2(line[1] - y, line[0] - x);
    const reach = SHORTEST_STREAK / scale;
    const drawn =
      pixels < SHORTEST_STREAK ? [x + reach * Math.cos(heading), y + reach * Math.sin(heading), x, y] : line;
    return { line: drawn, opacity: opacity * Math.min(0.9, 0.4 + pixels / 16), width: 1.6, tapered: true };
  });
  return new StrokeLayer({ id: "tracers", strokes, ink, scale });
}
