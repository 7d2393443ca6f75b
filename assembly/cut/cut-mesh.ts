import { Grid } from "../mesh/grid";
import { Rule, sevenPointRule } from "../mesh/rules";
import { List } from "../support/list";
import { allocate, clearArray } from "../support/memory";
import { Boundary } from "./boundary";
import { FittedRule } from "./fitted-rule";
import { Piece, Splitter } from "./pieces";
import { RowSweep } from "./row-sweep";

export enum TriangleKind {
  Fluid,
  Cut,
  Solid,
}

/** The degree of the convection term. */
const SOLVER_DEGREE = 5;

/** The mesh as the bodies cut it: what each triangle is, and a rule for the fluid part of each cut one. */
export class CutMesh {
  readonly splitter: Splitter;
  /** A `TriangleKind` for each triangle. The padding beyond the right and top walls is solid. */
  readonly kind: StaticArray<u8>;
  /** The cut triangles, row by row. */
  readonly cut: List<i32>;
  /** For each cut triangle, the share of it that is fluid. */
  readonly fraction: List<f64>;
  /** A cut triangle's place in `cut`. */
  readonly cutIndex: StaticArray<i32>;
  readonly fitted: FittedRule;
  readonly wholeRule: Rule = sevenPointRule();
  private readonly sweep: RowSweep = new RowSweep(SOLVER_DEGREE);
  private readonly inTriangle: StaticArray<Piece | null>;
  private readonly leftOfRow: StaticArray<Piece | null>;

  /** `capacity` is the number of pieces to make room for. */
  constructor(
    readonly grid: Grid,
    readonly boundary: Boundary,
    readonly capacity: i32,
  ) {
    const triangles = 2 * grid.plane;
    this.splitter = new Splitter(grid, boundary, capacity);
    this.kind = allocate<u8>(triangles).fill(u8(TriangleKind.Solid));
    this.cut = new List<i32>(capacity);
    this.fraction = new List<f64>(capacity);
    this.cutIndex = allocate<i32>(triangles);
    this.fitted = new FittedRule(SOLVER_DEGREE, capacity);
    this.inTriangle = allocate<Piece | null>(triangles);
    this.leftOfRow = allocate<Piece | null>(grid.ny);
  }

  @inline isActive(triangle: i32): bool {
    return this.kind[triangle] != u8(TriangleKind.Solid);
  }

  @inline isCut(triangle: i32): bool {
    return this.kind[triangle] == u8(TriangleKind.Cut);
  }

  @inline isFluid(triangle: i32): bool {
    return this.kind[triangle] == u8(TriangleKind.Fluid);
  }

  @inline isWholeCell(cell: i32): bool {
    return this.isFluid(2 * cell) && this.isFluid(2 * cell + 1);
  }

  /** The rule for an active triangle's fluid part. It holds until the next call. */
  ruleOf(triangle: i32): Rule {
    return this.isCut(triangle) ? this.fitted.select(this.cutIndex[triangle]) : this.wholeRule;
  }

  fluidShare(triangle: i32): f64 {
    return this.isCut(triangle) ? this.fraction[this.cutIndex[triangle]] : f64(i32(this.isFluid(triangle)));
  }

  /** The length of surface in a triangle. */
  surfaceLength(triangle: i32): f64 {
    let length = 0.0;
    let piece: Piece | null = this.inTriangle[triangle];
    while (piece) {
      length += piece.length;
      piece = piece.nextInTriangle;
    }
    return length;
  }

  /** The greatest `flux` of the bodies whose surfaces are in a triangle. */
  bodyFlux(triangle: i32): f64 {
    let flux = 0.0;
    let piece: Piece | null = this.inTriangle[triangle];
    while (piece) {
      flux = max(flux, this.boundary.bodies[this.boundary.copies[piece.segment.copy].body].flux);
      piece = piece.nextInTriangle;
    }
    return flux;
  }

  /** Cuts the mesh by the bodies where they now are. */
  update(): void {
    this.boundary.placeAll();
    this.splitter.split(false);
    clearArray(this.inTriangle, this.inTriangle.length);
    clearArray(this.leftOfRow, this.leftOfRow.length);
    const pieces = this.splitter.pieces;
    for (let k = 0; k < pieces.length; k++) {
      const piece = pieces[k];
      const lists = piece.triangle < 0 ? this.leftOfRow : this.inTriangle;
      const index = piece.triangle < 0 ? piece.row : piece.triangle;
      piece.nextInTriangle = lists[index];
      lists[index] = piece;
    }
    this.integrate(this.sweep, this.fitted);
  }

  /** Rules of a higher degree for the same cut, for error norms. */
  fitRules(degree: i32): FittedRule {
    const fitted = new FittedRule(degree, this.cut.length);
    this.integrate(new RowSweep(degree), fitted);
    return fitted;
  }

  private integrate(sweep: RowSweep, fitted: FittedRule): void {
    const grid = this.grid;
    this.cut.length = 0;
    this.fraction.length = 0;
    fitted.clear();
    for (let row = 0; row < grid.ny; row++) {
      sweep.begin(this.boundary.container < 0, this.leftOfRow[row]);
      const first = 2 * row * grid.stride;
      for (let triangle = first; triangle < first + 2 * grid.nx; triangle++) {
        const pieces = this.inTriangle[triangle];
        if (pieces) sweep.cross(grid.shape[triangle], pieces);
        if (pieces && anyWet(pieces)) {
          this.kind[triangle] = u8(TriangleKind.Cut);
          this.cutIndex[triangle] = this.cut.length;
          this.cut.push(triangle);
          this.fraction.push(2.0 * sweep.moments[0]);
          fitted.fit(sweep.moments);
        } else {
          this.kind[triangle] = u8(sweep.inFluid ? TriangleKind.Fluid : TriangleKind.Solid);
        }
      }
    }
  }
}

function anyWet(pieces: Piece): bool {
  let piece: Piece | null = pieces;
  while (piece) {
    if (piece.wet) return true;
    piece = piece.nextInTriangle;
  }
  return false;
}
