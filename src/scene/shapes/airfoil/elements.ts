/** Finds the elements in a coordinate file, and puts the points of each in order round it. */

import { ShapeFault } from "../../geometry/path.ts";
import type { Vec2 } from "../../model.ts";
import { brief, quote } from "../../wording.ts";
import type { Line } from "./lines.ts";

export interface Row {
  readonly point: Vec2;
  readonly line: Line;
  /** A line of text between this row and the one before. */
  readonly label?: Line;
}

export function faultAt({ number, text }: Line, problem: string): ShapeFault {
  return new ShapeFault("data", `line ${number}, ${quote(text)}, ${problem}`);
}

const isRow = ({ values }: Line) => values.length > 1;

function rangeOf(rows: readonly Row[], axis: number): [low: number, high: number] {
  const values = rows.map(({ point }) => point[axis]);
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

export function readElements(lines: readonly Line[]): Row[][] {
  const blocks = findBlocks(lines);
  const elements: Row[][] = [];
  let rows: Row[] = [];
  for (const [index, block] of blocks.entries()) {
    // After a whole element, a few numbers are part of a note.
    if (rows.length === 0 && elements.length > 0 && block.rows.length < 5 && !block.followsSeparator) continue;
    const labelled = toRows(block.rows).map((row, i) =>
      i === 0 && rows.length > 0 ? { ...row, label: block.label } : row,
    );
    rows = rows.concat(rows.length === 0 ? withoutCounts(labelled) : labelled);
    const isLast = index === blocks.length - 1 || blocks[index + 1].followsSeparator;
    const loop = inOrder(rows);
    if (isLast || (returnsToStart(loop) && !continues(loop, blocks[index + 1]))) {
      elements.push(checked(loop));
      rows = [];
    } else if (rows.filter(({ label }) => label).length > 1) {
      checked(loop);
    }
  }
  if (elements.length === 0) {
    throw new ShapeFault("data", "holds no coordinates. Give a file with x and y on each of three or more lines.");
  }
  return elements;
}

interface Block {
  readonly rows: Line[];
  readonly label?: Line;
  readonly followsSeparator: boolean;
}

/** Runs of rows between lines of text, without the header and without the camber and chord lines of a CSV export. */
function findBlocks(lines: readonly Line[]): Block[] {
  const blocks: Block[] = [];
  let next: Omit<Block, "rows"> | undefined = { followsSeparator: false };
  let isSurface = true;
  for (const line of lines) {
    if (line.values[0] === 999 && (line.values[1] ?? 999) === 999) {
      next = { followsSeparator: true };
    } else if (!isRow(line)) {
      if (/^(mean )?(camber|chord|mean) ?line\W*$/i.test(line.text)) isSurface = false;
      else if (/surface/i.test(line.text)) isSurface = true;
      next ??= { label: line, followsSeparator: false };
    } else if (isSurface) {
      if (next) blocks.push({ ...next, rows: [] });
      blocks[blocks.length - 1].rows.push(line);
      next = undefined;
    }
  }
  // Titles that start with numbers, and counts before a label, make short blocks ahead of the coordinates.
  const isHeader = ({ rows }: Block) =>
    rows.length < 3 && rows.every(({ values }) => values.length > 3 || values[1] >= 2);
  const first = blocks.findIndex((block) => !isHeader(block));
  return first < 0 ? [] : blocks.slice(first);
}

/** Picks the x and y columns. */
function toRows(lines: readonly Line[]): Row[] {
  const width = lines[lines.length >> 1].values.length;
  // MSES has the bounds of its grid, four or five numbers, before the coordinates.
  const start = Math.max(0, lines.slice(0, 3).findLastIndex(({ values }) => values.length > Math.max(3, width)) + 1);
  const table = lines.slice(start);
  const wide = table.filter(({ values }) => values.length > 2);
  let columns = [0, 1];
  if (wide.length > 2 && wide.length > table.length / 2) {
    const tells = (column: number) =>
      [0, 1].every((step) => wide.some(({ values }, i) => values[column] !== wide[0].values[column] + step * i));
    columns = wide[wide.length >> 1].values.map((_, column) => column).filter(tells);
    if (columns.length !== 2) {
      throw faultAt(
        wide[0],
        "has more than two numbers, so which are x and y is unclear. Keep two columns, with decimal points.",
      );
    }
  }
  return table.flatMap((line, i) => {
    const [x, y] = columns.map((column) => line.values[column]);
    if (i === 0 && y === undefined) return [];
    if (!(Math.abs(x) < 1e30 && Math.abs(y) < 1e30))
      throw faultAt(line, "is not a usable point. Correct or remove it.");
    return [{ point: [x, y] as const, line }];
  });
}

/** Drops a counts line, right or wrong, and titles made of numbers. The order of the points says all that counts do. */
function withoutCounts(rows: Row[]): Row[] {
  for (let dropped = 0; dropped < 3 && rows.length > 3; dropped++) {
    const [
      {
        point: [first, second],
        line,
      },
      rest,
    ] = [rows[0], rows.slice(1)];
    const body = rest.length > 6 ? rest.slice(2) : rest;
    const [[left, right], [bottom, top]] = [rangeOf(body, 0), rangeOf(body, 1)];
    const isFar = first > 2 * right - left || second > top + (top - bottom) / 2;
    const areCounts = Number.isInteger(first) && Number.isInteger(second) && first >= 2;
    // In percent of chord, counts can pass for a point, but not for one that the leading edge follows.
    const opensSurface = second >= 2 && rest[0].point[0] <= left && Math.abs(first - left) > (right - left) / 10;
    if (!(areCounts && (isFar || opensSurface)) && !(isFar && /[a-z]{2}/i.test(line.text))) break;
    rows = rest;
  }
  return rows;
}

/** Lednicer order has both surfaces run the same way, with one jump back between them. */
function inOrder(rows: readonly Row[]): readonly Row[] {
  if (rows.length < 4) return rows;
  const [left, right] = rangeOf(rows, 0);
  const x = (i: number) => (rows[i].point[0] - left) / (right - left);
  const sense = Math.sign(x(rows.length - 1) - x(0));
  const jump = rows.findIndex(
    (_, i) => i > 1 && i < rows.length - 1 && sense * (x(i - 1) - x(i)) > 0.8 && Math.abs(x(i) - x(0)) < 0.2,
  );
  if (jump < 0) return rows;
  const [first, second] = [rows.slice(0, jump), rows.slice(jump)];
  return sense > 0 ? first.reverse().concat(second) : first.concat(second.reverse());
}

function returnsToStart(loop: readonly Row[]): boolean {
  if (loop.length < 3) return false;
  const [left, right] = rangeOf(loop, 0);
  const longestStep = loop.reduce(
    (most, { point }, i) => Math.max(most, Math.abs(point[0] - loop[Math.max(0, i - 1)].point[0])),
    0,
  );
  const gap = Math.abs(loop[0].point[0] - loop[loop.length - 1].point[0]);
  return gap <= Math.max(0.03 * (right - left), Math.min(1.5 * longestStep, 0.75 * (right - left)));
}

/** Whether the next block carries on where the loop stops short, so that the text before it is a damaged row. */
function continues(loop: readonly Row[], next: Block): boolean {
  const [start, end] = [loop[0].point[0], loop[loop.length - 1].point[0]];
  const resumed = next.rows[0].values[0];
  return start !== end && (resumed - end) * (start - resumed) >= 0;
}

/** Refuses what would otherwise become a wrong shape without a word. */
function checked(loop: readonly Row[]): Row[] {
  if (loop.length < 3) {
    throw new ShapeFault(
      "data",
      `has only ${loop.length} points${loop.length > 0 ? ` at line ${loop[0].line.number}` : ""}. Give three or more.`,
    );
  }
  const [left, right] = rangeOf(loop, 0);
  const isAtEdge = (x: number) => Math.min(x - left, right - x) <= 0.002 * (right - left);
  for (const [i, { label, point }] of loop.entries()) {
    const isBetweenSurfaces = isAtEdge(point[0]) || (i > 0 && isAtEdge(loop[i - 1].point[0]));
    if (label && (!isBetweenSurfaces || /^[-+.,\d]/.test(label.text))) {
      throw faultAt(label, "interrupts the coordinates and is not two numbers. Correct it, or start it with #.");
    }
  }
  for (const axis of loop.length >= 10 ? [0, 1] : []) {
    const sorted = [...loop].sort((a, b) => a.point[axis] - b.point[axis]);
    const at = (i: number) => (sorted.at(i) as Row).point[axis];
    const stray =
      at(-1) - at(-2) > at(-2) - at(0) ? sorted.at(-1) : at(1) - at(0) > at(-1) - at(1) ? sorted[0] : undefined;
    if (stray) throw faultAt(stray.line, "lies far from all other points. Correct or remove it.");
  }
  if (!returnsToStart(loop)) {
    const last = loop[loop.length - 1];
    throw faultAt(
      last.line,
      `ends the outline at x = ${brief(last.point[0])}, far from its start at x = ${brief(loop[0].point[0])}. ` +
        'Give both surfaces in full, with a line "999 999" between elements.',
    );
  }
  return [...loop];
}
