import { Grid } from "../mesh/grid";
import { GAUSS_AT, GAUSS_COUNT, GAUSS_WEIGHT } from "../mesh/rules";
import { List, Pool } from "../support/list";
import { Boundary, Segment } from "./boundary";
import { Cubic, clamp } from "./cubic";

/** In cells. A piece this close to a mesh edge belongs to the triangle on its fluid side. */
const NUDGE = 1e-11;
/** In cells. A shorter piece is the rounding error of a surface through a vertex, and cuts nothing. */
const SHORTEST = 1e-11;

/** The part of a segment that lies in one triangle. */
export class Piece {
  segment: Segment = changetype<Segment>(0);
  t0: f64 = 0.0;
  t1: f64 = 0.0;
  /** Its cell; the column is −1 left of the box. */
  column: i32 = 0;
  row: i32 = 0;
  /** −1 left of the box. */
  triangle: i32 = 0;
  /** In the scene's units. */
  length: f64 = 0.0;
  /** Whether it is in the box and long enough to carry a traction. */
  wet: bool = false;
  /** The next piece in the same triangle, or left of the same row. */
  nextInTriangle: Piece | null = null;
  nextInPatch: Piece | null = null;
}

/** Splits the boundary at every mesh line. */
export class Splitter {
  /** In order along the boundary. Those above, below or right of the box are left out. */
  readonly pieces: Pool<Piece>;
  private readonly found: List<f64> = new List<f64>(768);
  private readonly breaks: List<f64> = new List<f64>(256);
  private readonly diagonal: Cubic = new Cubic();

  constructor(
    private readonly grid: Grid,
    private readonly boundary: Boundary,
    capacity: i32,
  ) {
    this.pieces = new Pool<Piece>(capacity);
  }

  /** Also measures the perimeter of each body, and the area of those that move or, with `measureAll`, of all. */
  split(measureAll: bool): void {
    const boundary = this.boundary;
    for (let b = 0; b < boundary.bodies.length; b++) {
      const body = boundary.bodies[b];
      body.perimeter = 0.0;
      if (measureAll || !body.stationary) body.area = 0.0;
    }
    this.pieces.clear();
    for (let k = 0; k < boundary.segments.length; k++) {
      const segment = boundary.segments[k];
      this.findBreaks(segment);
      const breaks = this.breaks;
      for (let m = 1; m < breaks.length; m++) {
        if (breaks[m] > breaks[m - 1]) this.addPiece(segment, breaks[m - 1], breaks[m], measureAll);
      }
    }
  }

  private findBreaks(segment: Segment): void {
    const found = this.found;
    const breaks = this.breaks;
    found.length = 0;
    this.diagonal.combine(1.0, segment.x, 1.0, segment.y, 0.0);
    segment.x.crossings(this.grid.nx, found);
    segment.y.crossings(this.grid.ny, found);
    this.diagonal.crossings(this.grid.nx + this.grid.ny, found);
    if (this.grid.alternating) {
      this.diagonal.combine(1.0, segment.x, -1.0, segment.y, f64(this.grid.ny));
      this.diagonal.crossings(this.grid.nx + this.grid.ny, found);
    }
    breaks.length = 0;
    breaks.push(0.0);
    for (let k = 0; k < found.length; k += 3) {
      let place = breaks.length;
      breaks.push(0.0);
      for (; breaks[place - 1] > found[k]; place--) breaks[place] = breaks[place - 1];
      breaks[place] = found[k];
    }
    breaks.push(1.0);
  }

  private addPiece(segment: Segment, t0: f64, t1: f64, measureAll: bool): void {
    const grid = this.grid;
    const body = this.boundary.bodies[this.boundary.copies[segment.copy].body];
    let length = 0.0;
    let area = 0.0;
    let meanX = 0.0;
    let meanY = 0.0;
    for (let q = 0; q < GAUSS_COUNT; q++) {
      const t = t0 + (t1 - t0) * GAUSS_AT[q];
      const dx = segment.x.slope(t) * grid.hx;
      const dy = segment.y.slope(t) * grid.hy;
      const x = segment.x.at(t);
      length += GAUSS_WEIGHT[q] * (t1 - t0) * sqrt(dx * dx + dy * dy);
      area += GAUSS_WEIGHT[q] * (t1 - t0) * clamp(x, 0.0, f64(grid.nx)) * grid.hx * dy;
      meanX += GAUSS_WEIGHT[q] * x;
      meanY += GAUSS_WEIGHT[q] * segment.y.at(t);
    }
    // The mean point, not the midpoint, tells the triangle: a piece may touch an edge at its middle.
    const chordX = segment.x.at(t1) - segment.x.at(t0);
    const chordY = segment.y.at(t1) - segment.y.at(t0);
    const chord = sqrt(chordX * chordX + chordY * chordY);
    const x = meanX + (chord > 0.0 ? (NUDGE * chordY) / chord : 0.0);
    const y = meanY - (chord > 0.0 ? (NUDGE * chordX) / chord : 0.0);
    if (y < 0.0 || y >= f64(grid.ny)) return;
    if (measureAll || !body.stationary) body.area += body.container ? -area : area;
    if (x >= f64(grid.nx)) return;

    const piece = this.pieces.next();
    piece.segment = segment;
    piece.t0 = t0;
    piece.t1 = t1;
    piece.length = length;
    piece.row = i32(y);
    piece.column = x < 0.0 ? -1 : i32(x);
    piece.triangle = x < 0.0 ? -1 : grid.triangleAt(x, y);
    piece.wet = x >= 0.0 && length > SHORTEST * min(grid.hx, grid.hy);
    if (x >= 0.0) body.perimeter += length;
  }
}
