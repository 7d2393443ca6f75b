import { interpolateViridis } from "d3-scale-chromatic";
import { encode } from "fast-png";
import type { Model } from "../../scene/model.ts";
import { type Frame, NodeKind } from "../../solver/frame.ts";
import { isMirrored } from "../mesh.ts";
import { type Area, type Colour, Picture } from "./picture.ts";
import { solidCoverage } from "./solids.ts";
import { drawText, LETTER_HEIGHT, LETTER_WIDTH } from "./text.ts";

const LONG_SIDE = 1200;
const MARGIN = 16;
const BAR = { width: 360, height: 14 };
const SOLID: Colour = [226, 229, 235];

const VIRIDIS = Array.from({ length: 256 }, (_, index): Colour => {
  const rgb = Number.parseInt(interpolateViridis((index + 0.5) / 256).slice(1), 16);
  return [rgb >> 16, (rgb >> 8) & 255, rgb & 255];
});

const colourAt = (share: number): Colour => VIRIDIS[Math.min(255, Math.floor(256 * share))];
const label = (value: number): string => {
  const rounded = Number(value.toPrecision(4));
  return rounded === 0 || (rounded >= 1e-3 && rounded < 1e6) ? String(rounded) : rounded.toExponential();
};

/** The speed of the quadratic velocity at a point given in cells. */
function speedAt(frame: Frame, x: number, y: number): number {
  const [i, j] = [Math.floor(x), Math.floor(y)];
  // Every triangle is the lower left one, flipped in x, in y or in both.
  const mirrored = isMirrored(frame, i, j);
  const flipX = x - i + (mirrored ? j + 1 - y : y - j) > 1;
  const flipY = flipX !== mirrored;
  const [s, t] = [flipX ? i + 1 - x : x - i, flipY ? j + 1 - y : y - j];
  const row = 2 * frame.cells[0] + 1;
  const corner = 2 * (flipY ? j + 1 : j) * row + 2 * (flipX ? i + 1 : i);
  const [alongX, alongY] = [flipX ? -1 : 1, flipY ? -row : row];
  const r = 1 - s - t;
  const value = (u: Float32Array): number =>
    r * (2 * r - 1) * u[corner] +
    s * (2 * s - 1) * u[corner + 2 * alongX] +
    t * (2 * t - 1) * u[corner + 2 * alongY] +
    4 * (r * s * u[corner + alongX] + r * t * u[corner + alongY] + s * t * u[corner + alongX + alongY]);
  return Math.hypot(value(frame.velocityX), value(frame.velocityY));
}

function greatestSpeed({ nodes, velocityX, velocityY }: Frame): number {
  return nodes.reduce(
    (most, kind, node) =>
      kind === NodeKind.standard ? Math.max(most, Math.hypot(velocityX[node], velocityY[node])) : most,
    0,
  );
}

function drawFlow(
  picture: Picture,
  { left, top, width, height }: Area,
  frame: Frame,
  model: Model,
  range: number,
): void {
  const solid = solidCoverage(model, frame.bodies, width, height);
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const speed = speedAt(frame, ((column + 0.5) / width) * frame.cells[0], ((row + 0.5) / height) * frame.cells[1]);
      const [x, y] = [left + column, top + height - 1 - row];
      picture.paint(x, y, colourAt(speed / range));
      picture.paint(x, y, SOLID, solid[row * width + column]);
    }
  }
}

function drawBar(picture: Picture, { left, top, width, height }: Area, range: number): void {
  for (let x = 0; x < width; x++) {
    for (let y = 0; y < height; y++) picture.paint(left + x, top + y, colourAt((x + 0.5) / width));
  }
  for (const [text, share] of [["0", 0] as const, ["speed", 0.5] as const, [label(range), 1] as const]) {
    drawText(picture, text, left + share * (width - text.length * LETTER_WIDTH), top + height + 6);
  }
}

/** A picture of the speed, with the solids, a labelled colour bar and the time. */
export function frameToPng(frame: Frame, model: Model): Uint8Array {
  const [width, height] = frame.size.map((side) =>
    Math.max(1, Math.round((LONG_SIDE * side) / Math.max(...frame.size))),
  );
  const inner = Math.max(width, BAR.width);
  const top = model.time ? 2 * MARGIN + LETTER_HEIGHT : MARGIN;
  const barTop = top + height + MARGIN;
  const picture = new Picture(inner + 2 * MARGIN, barTop + BAR.height + 6 + LETTER_HEIGHT + MARGIN);
  const centred = (span: number): number => MARGIN + Math.floor((inner - span) / 2);

  const range = greatestSpeed(frame) || 1;
  drawFlow(picture, { left: centred(width), top, width, height }, frame, model, range);
  drawBar(picture, { left: centred(BAR.width), top: barTop, ...BAR }, range);
  if (model.time) drawText(picture, `t = ${label(frame.time)}`, MARGIN, MARGIN);
  return encode({ width: picture.width, height: picture.height, data: picture.data, channels: 3 });
}
