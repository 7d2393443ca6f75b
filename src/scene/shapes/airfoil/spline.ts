import { type Cubic, chordLength, line } from "../../geometry/cubic.ts";
import { momentsOf } from "../../geometry/moments.ts";
import { gentle, type Path } from "../../geometry/path.ts";

/** A sharper turn between chords is a corner. */
const CORNER = Math.PI / 3;
/** The most that rounding may change the polygon's area. Coarse outlines are rounded only in part. */
const AREA_CHANGE = 0.003;

/** Bends the sides of a polygon so that they join smoothly, except at corners and along straight runs. */
export function roundPolygon(sides: Path): Path {
  const count = sides.length;
  const headings = sides.map((side) => Math.atan2(side[7] - side[1], side[6] - side[0]));
  const lengths = sides.map(chordLength);
  const turns = headings.map((heading, i) => {
    const change = heading - headings[(i + count - 1) % count];
    const turn = Math.atan2(Math.sin(change), Math.cos(change));
    return Math.abs(turn) > CORNER ? 0 : turn;
  });
  // Sharing a turn in proportion to the sides' lengths is exact for points on a circle.
  const bends = lengths.map((length, i) => {
    const [before, after] = [(i + count - 1) % count, (i + 1) % count];
    const start = (turns[i] * length) / (length + lengths[before]);
    const end = (turns[after] * length) / (length + lengths[after]);
    return [limited(start, end), limited(end, start)];
  });
  const bent = (amount: number): Path =>
    sides.map((side, i): Cubic => {
      const [x0, y0, , , , , x3, y3] = side;
      const [start, end] = bends[i].map((angle) => Math.tan(amount * angle) / 3);
      const [, , x1, y1, x2, y2] = line([x0, y0], [x3, y3]);
      const [nx, ny] = [y3 - y0, x0 - x3];
      return [x0, y0, x1 + start * nx, y1 + start * ny, x2 + end * nx, y2 + end * ny, x3, y3];
    });
  const change = Math.abs(momentsOf(bent(1)).area / momentsOf(sides).area - 1);
  return gentle(bent(Math.min(1, AREA_CHANGE / change)));
}

/** A side that is straight at one end stays straight. */
function limited(angle: number, other: number): number {
  return Math.sign(angle) * Math.min(Math.abs(angle), 4 * Math.abs(other));
}
