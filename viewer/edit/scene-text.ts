import { findNodeAtLocation, parseTree } from "jsonc-parser";

/** No valid scene comes near this. */
const DEEPEST_NESTING = 50;

/** JSON in which whatever fits on a line of `width` stays on one. */
export function formatScene(value: unknown, width = 38, indent = "", taken = 0): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  if (indent.length > 2 * DEEPEST_NESTING) return "null";
  const isList = Array.isArray(value);
  const items = Object.entries(value).flatMap(([key, item]) => {
    const label = isList ? "" : `${JSON.stringify(key)}: `;
    return item === undefined ? [] : label + formatScene(item, width, `${indent}  `, label.length);
  });
  const [open, close] = isList ? "[]" : "{}";
  const line = open + items.join(", ") + close;
  const isPair = isList && value.length <= 2 && value.every((item) => typeof item === "number");
  if (isPair || indent.length + taken + line.length <= width) return line;
  return `${open}\n${items.map((item) => `${indent}  ${item}`).join(",\n")}\n${indent}${close}`;
}

export interface Span {
  readonly start: number;
  readonly end: number;
  readonly line: number;
}

/** Where a dotted path's key is in a scene's text. For a key that is missing, that is the nearest one above it. */
export function locateKey(text: string, path: string): Span {
  const keys = path.split(".").map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  const tree = parseTree(text, [], { allowTrailingComma: true });
  let node = tree && findNodeAtLocation(tree, keys);
  while (tree && !node && keys.pop() !== undefined) node = findNodeAtLocation(tree, keys);
  const { offset = 0, length = 1 } = (node?.parent?.type === "property" ? node.parent : node) ?? {};
  const lineEnd = text.indexOf("\n", offset);
  const end = Math.min(offset + length, lineEnd < 0 ? text.length : lineEnd);
  return { start: offset, end, line: text.slice(0, offset).split("\n").length };
}

export function locateLine(text: string, line: number): Span {
  const lines = text.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  return { start, end: start + lines[line - 1].length, line };
}
