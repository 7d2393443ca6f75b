import type { Model } from "../scene/model.ts";
import { isAlternating, resonates } from "./layout.ts";

/** As in `assembly/sparse/dissection.ts`, whose tree this walks without building it. */
const LEAF_CELLS = 4;
/** The unknowns that a surface adds to a front that it crosses: its body's, and those that its ghost penalty lifts. */
const SURFACE_UNKNOWNS = 24;
/** A resonance makes the touched fronts unsymmetric. They are also smaller, as no ghost penalty lifts unknowns. */
const RESONANT_HALVES = 1.6;
/** Surfaces are followed by this many points at most. */
const MOST_POINTS = 2000;

/** What the factorisation will need, in bytes, and its operations. */
export interface StoragePlan {
  readonly pieces: number;
  /** In unknowns. */
  readonly largestFront: number;
  /** If bodies move: shared fronts, and those that are kept around stationary bodies. */
  readonly lasting: number;
  /** The factors that are made anew each time, and `working`. */
  readonly passing: number;
  /** The front at hand, and the updates that wait for their parents. */
  readonly working: number;
  /** The factors of all boxes, with nothing shared. */
  readonly unshared: number;
  readonly flops: number;
}

/** A box of cells, by its first and its one-past-last column and row. */
type Box = readonly [left: number, right: number, bottom: number, top: number];
type Point = readonly [number, number];

interface FrontSize {
  readonly pivots: number;
  readonly border: number;
}

const padded = (count: number): number => 4 * Math.ceil(count / 4);
const triangleBytes = (count: number): number => 4 * padded(count) * (padded(count) + 4);
const factorBytes = ({ pivots, border }: FrontSize): number =>
  triangleBytes(pivots) + 8 * padded(pivots) * padded(border) + 4 * (pivots + border) + 64;
const flopsOf = ({ pivots, border }: FrontSize): number => pivots * (pivots ** 2 / 3 + pivots * border + border ** 2);
const withSurface = ({ pivots, border }: FrontSize): FrontSize => ({
  pivots: pivots + SURFACE_UNKNOWNS / 4,
  border: border + SURFACE_UNKNOWNS,
});

/** The tree of boxes, by their sizes alone. */
class Tree {
  readonly root: Box;
  private readonly periodic: readonly boolean[];
  private readonly alternating: boolean;

  constructor(model: Model) {
    this.alternating = isAlternating(model);
    this.root = [0, model.cells[0], 0, model.cells[1]];
    this.periodic = [model.walls.left.kind === "periodic", model.walls.bottom.kind === "periodic"];
  }

  halves([left, right, bottom, top]: Box): Box[] {
    const [width, height] = [right - left, top - bottom];
    if (width * height <= LEAF_CELLS) return [];
    const longer = Math.max(width, height);
    const part = this.alternating ? 2 * Math.round(longer / 4) : Math.floor(longer / 2);
    return width > height
      ? [
          [left, left + part, bottom, top],
          [left + part, right, bottom, top],
        ]
      : [
          [left, right, bottom, bottom + part],
          [left, right, bottom + part, top],
        ];
  }

  walls(box: Box): number[] {
    return box.map((edge, side) => Number(edge === this.root[side]));
  }

  sizeKey(box: Box): number {
    return (box[1] - box[0]) * (this.root[3] + 1) + box[3] - box[2];
  }

  kindKey(box: Box): number {
    return this.walls(box).reduce((key, wall) => 2 * key + wall, this.sizeKey(box));
  }

  /** A mesh line has five unknowns a cell. */
  front(box: Box): FrontSize {
    const [width, height] = [box[1] - box[0], box[3] - box[2]];
    const walls = this.walls(box);
    let pivots = width * height <= LEAF_CELLS ? 5 * width * height : 5 * Math.min(width, height);
    let border = 0;
    [height, width].forEach((length, axis) => {
      const closed = walls[2 * axis] + walls[2 * axis + 1];
      border += 5 * length * (this.periodic[axis] && closed < 2 ? 2 : 2 - closed);
      if (this.periodic[axis] && closed === 2 && width > height === (axis === 0)) pivots += 5 * length;
    });
    return { pivots, border };
  }

  /** Each depth's kinds of box: one of each, and how many there are. */
  levels(): { box: Box; count: number }[][] {
    const levels = [[{ box: this.root, count: 1 }]];
    for (const level of levels) {
      const next = new Map<number, { box: Box; count: number }>();
      for (const { box: parent, count } of level) {
        for (const box of this.halves(parent))
          next.set(this.kindKey(box), { box, count: count + (next.get(this.kindKey(box))?.count ?? 0) });
      }
      if (next.size > 0) levels.push([...next.values()]);
    }
    return levels;
  }
}

/** From the model alone, in a time that hardly grows with the mesh. */
export function planStorage(model: Model): StoragePlan {
  const tree = new Tree(model);
  const levels = tree.levels();
  const kinds = levels.flat();
  const inners = new Map(
    kinds.filter(({ box }) => !tree.walls(box).includes(1)).map(({ box }) => [tree.sizeKey(box), box]),
  );
  const moving = model.bodies.some((body) => !body.stationary);
  const shared = new Set<number>();
  let [factors, updates, flops] = [0, 0, 0];

  const share = (box: Box): void => {
    if (shared.has(tree.kindKey(box))) return;
    shared.add(tree.kindKey(box));
    const inner = tree.walls(box).includes(1) && inners.get(tree.sizeKey(box));
    const front = { ...tree.front(box), ...(inner && { pivots: box[1] - box[0] + box[3] - box[2] }) };
    factors += factorBytes(front);
    updates += triangleBytes(front.border);
    flops += flopsOf(front);
    (inner ? [inner] : tree.halves(box)).forEach(share);
  };
  const visit = (box: Box, points: readonly Point[]): void => {
    const near = points.filter(([x, y]) => x > box[0] - 1 && x < box[1] + 1 && y > box[2] - 1 && y < box[3] + 1);
    if (near.length === 0 && box !== tree.root) {
      share(box);
      return;
    }
    const front = tree.front(box);
    if (!moving || near.length > 0) factors += factorBytes(front);
    if (moving && near.length > 0) updates += triangleBytes(front.border);
    flops += flopsOf(front);
    for (const half of tree.halves(box)) visit(half, near);
  };
  visit(tree.root, stationaryPoints(model));
  if (moving) for (const { box } of kinds.slice(1)) share(box);
  const extra = 2 * SURFACE_UNKNOWNS + 3 * model.bodies.length;
  const fronts = kinds.map(({ box }) => tree.front(box));
  const largestFront = Math.max(...fronts.map(({ pivots, border }) => pivots + border)) + extra + 8;
  const working =
    triangleBytes(largestFront) + 1.5 * triangleBytes(Math.max(...fronts.map(({ border }) => border)) + extra);
  // Where nothing moves, the shared fronts' updates make way for the other factors.
  const anew = moving ? levels.reduce((sum, level) => sum + touchedBytes(model, tree, level), 0) : factors;
  // An unsymmetric front has two halves. A steady stream makes all fronts so.
  const fed = Object.values(model.walls).some(({ kind }) => kind === "velocity");
  const halves = !model.time && model.convection && fed ? 2 : 1;
  return {
    pieces: countPieces(model),
    largestFront,
    lasting: moving ? halves * (factors + updates) : 0,
    passing: (resonates(model) ? RESONANT_HALVES : halves) * (anew + working),
    working,
    unshared: kinds.reduce((sum, { count }, k) => sum + count * factorBytes(fronts[k]), 0),
    flops: halves * flops,
  };
}

/** The factors of as many boxes of one depth as the moving bodies can touch at once. */
function touchedBytes(model: Model, tree: Tree, level: readonly { box: Box; count: number }[]): number {
  const total = (measure: (box: Box) => number): number =>
    level.reduce((sum, { box, count }) => sum + count * measure(box), 0);
  const boxes = total(() => 1);
  const sides = [0, 1].map(
    (axis) => (total((box) => box[2 * axis + 1] - box[2 * axis]) / boxes) * (model.size[axis] / model.cells[axis]),
  );
  let touched = 0;
  for (const body of model.bodies.filter(({ stationary }) => !stationary)) {
    const [across, up] = sides.map((side) => 1 + (2 * body.radius) / side);
    touched += Math.min(Math.ceil(across) * Math.ceil(up), 2 * (across + up));
  }
  return (Math.min(touched, boxes) / boxes) * total((box) => factorBytes(withSurface(tree.front(box))));
}

function chordInCells({ size, cells }: Model, outline: Float64Array, k: number): number {
  return (
    Math.hypot(outline[k + 6] - outline[k], outline[k + 7] - outline[k + 1]) *
    Math.max(cells[0] / size[0], cells[1] / size[1])
  );
}

/** A length of one cell crosses at most 2√2 mesh lines, or 3.2 with both diagonals. */
function countPieces(model: Model): number {
  let pieces = 16;
  for (const { outline } of model.bodies) {
    let length = 0;
    for (let k = 0; k < outline.length; k += 8) length += chordInCells(model, outline, k);
    pieces +=
      outline.length / 8 + Math.min((isAlternating(model) ? 3.5 : 2.9) * length, model.cells[0] * model.cells[1]);
  }
  return Math.ceil(pieces);
}

/** Points along the stationary surfaces, in cells. */
function stationaryPoints(model: Model): Point[] {
  const segments = model.stationaryOutlines.flatMap(({ outline }) =>
    Array.from({ length: outline.length / 8 }, (_, k) => ({
      ends: outline.subarray(8 * k),
      length: chordInCells(model, outline, 8 * k),
    })),
  );
  const spacing = Math.max(1.5, segments.reduce((sum, { length }) => sum + length, 0) / MOST_POINTS);
  const points: Point[] = [];
  let along = 0;
  for (const { ends, length } of segments) {
    const at = (axis: number): number =>
      ((ends[axis] + ((ends[6 + axis] - ends[axis]) * along) / length - model.origin[axis]) * model.cells[axis]) /
      model.size[axis];
    for (; along < length; along += spacing) points.push([at(0), at(1)]);
    along -= length;
  }
  return points;
}
