import { GAUSS_AT, GAUSS_COUNT, GAUSS_WEIGHT } from "../mesh/rules";
import { clearArray, copyArray } from "../support/memory";
import { Piece } from "./pieces";

/**
 * The moments of each triangle's fluid part, by Green's theorem, from left to right along a row of cells.
 *
 * The sweep carries the moments in Y of the fluid along the edge that it has reached, and each piece that it passes
 * adds its share. No piece needs to know its neighbours, so the result is continuous in the geometry and a surface
 * through a vertex, along an edge or twice across one is no special case. X and Y run from −1 to 1 over a cell.
 */
export class RowSweep {
  /** Of the last triangle crossed, in cell areas, in the order and coordinates of `FittedRule`. */
  readonly moments: StaticArray<f64>;
  private readonly edge: StaticArray<f64>;
  private readonly previousEdge: StaticArray<f64>;

  constructor(private readonly degree: i32) {
    this.moments = new StaticArray<f64>(((degree + 1) * (degree + 2)) / 2);
    this.edge = new StaticArray<f64>(degree + 2);
    this.previousEdge = new StaticArray<f64>(degree + 2);
  }

  /** Starts at the left wall, given the pieces beyond it. */
  begin(fluidFarAway: bool, outside: Piece | null): void {
    for (let b = 0; b < this.edge.length; b++) this.edge[b] = fluidFarAway && (b & 1) == 0 ? 2.0 / f64(b + 1) : 0.0;
    let piece: Piece | null = outside;
    while (piece) {
      this.pass(piece);
      piece = piece.nextInTriangle;
    }
  }

  /** Whether a triangle that nothing cuts is fluid. */
  @inline get inFluid(): bool {
    return this.edge[0] > 1.0;
  }

  cross(shape: i32, pieces: Piece): void {
    const right = (shape & 1) == 1;
    const rising = shape == 1 || shape == 2;
    const before = this.previousEdge;
    const after = this.edge;
    const moments = this.moments;
    copyArray(before, after, after.length);
    clearArray(moments, moments.length);
    let piece: Piece | null = pieces;
    while (piece) {
      this.pass(piece);
      this.integrateAlong(piece);
      piece = piece.nextInTriangle;
    }
    // The left triangle spans X from −1 to the diagonal, X = ±Y, and the right one from there to 1.
    for (let a = 0, m = 0; a <= this.degree; a++) {
      const atLeft = a & 1 ? 1.0 : -1.0;
      const atDiagonal = rising ? 1.0 : atLeft;
      for (let b = 0; a + b <= this.degree; b++, m++) {
        const sides = right
          ? after[b] - atDiagonal * before[a + b + 1]
          : atDiagonal * after[a + b + 1] - atLeft * before[b];
        const turned = ((a & shape) ^ (b & (shape >> 1))) & 1 ? -1.0 : 1.0;
        moments[m] = (turned * (sides - moments[m])) / f64(4 * (a + 1));
      }
    }
  }

  private pass(piece: Piece): void {
    const from = 2.0 * (piece.segment.y.at(piece.t0) - f64(piece.row)) - 1.0;
    const to = 2.0 * (piece.segment.y.at(piece.t1) - f64(piece.row)) - 1.0;
    for (let b = 0, low = from, high = to; b < this.edge.length; b++, low *= from, high *= to) {
      this.edge[b] += (high - low) / f64(b + 1);
    }
  }

  /** Adds ∫ Xᵃ⁺¹ Yᵇ dY to each moment. */
  private integrateAlong(piece: Piece): void {
    const segment = piece.segment;
    const moments = this.moments;
    const degree = this.degree;
    const span = piece.t1 - piece.t0;
    for (let q = 0; q < GAUSS_COUNT; q++) {
      const t = piece.t0 + span * GAUSS_AT[q];
      const x = 2.0 * (segment.x.at(t) - f64(piece.column)) - 1.0;
      const y = 2.0 * (segment.y.at(t) - f64(piece.row)) - 1.0;
      let powerX = 2.0 * GAUSS_WEIGHT[q] * span * segment.y.slope(t) * x;
      for (let a = 0, m = 0; a <= degree; a++, powerX *= x) {
        for (let b = 0, power = powerX; a + b <= degree; b++, m++, power *= y) moments[m] += power;
      }
    }
  }
}
