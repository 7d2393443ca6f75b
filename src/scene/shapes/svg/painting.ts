/** Walks a drawing as a renderer would, and lists what gets filled. */

import type { Budget } from "../../geometry/budget.ts";
import { type Affine, type Box, chordLength } from "../../geometry/cubic.ts";
import { type Path, ShapeFault, transformPath } from "../../geometry/path.ts";
import type { Vec2 } from "../../model.ts";
import { quote } from "../../wording.ts";
import {
  about,
  compose,
  fitViewBox,
  IDENTITY,
  readLength,
  readNumbers,
  readTransform,
  readViewBox,
  translation,
} from "./coordinates.ts";
import { childrenOf, DEEPEST_NESTING, ElementFault, type SvgDocument, tagOf, type XmlElement } from "./document.ts";
import { FIGURES, figureLoops } from "./figures.ts";
import { isZero, type Style, styleResolver, visiblePaint } from "./style.ts";

export interface Fill {
  readonly element: XmlElement;
  /** In the coordinates of the page. */
  readonly loops: readonly Path[];
  /** Undefined when the file leaves it to the default. */
  readonly rule?: string;
  readonly colour: string;
  /** It shows only where each of these lists has a figure. */
  readonly clips: readonly (readonly Fill[])[];
}

interface Context {
  readonly matrix: Affine;
  readonly style: Style;
  readonly viewport: Vec2;
  readonly clips: Fill["clips"];
  /** Where fills go: the page's list, or that of a clip path. */
  readonly target: Fill[];
  readonly ancestors: readonly XmlElement[];
}

const GROUPS = new Set(["svg", "g", "a", "switch"]);
const UNFILLABLE = new Set(["text", "image", "foreignObject", "flowRoot"]);

export class Painting {
  /** From the bottom to the top. */
  readonly fills: Fill[] = [];
  /** Drawn, but not as a filled figure: strokes, text and pictures. */
  readonly unfilled: XmlElement[] = [];
  page?: Box;
  private readonly document: SvgDocument;
  private readonly budget: Budget;
  private readonly styleOf: (element: XmlElement, parent: Style) => Style;

  constructor(document: SvgDocument, budget: Budget) {
    this.document = document;
    this.budget = budget;
    this.styleOf = styleResolver(document, budget);
    const viewport: Vec2 = [Number.NaN, Number.NaN];
    this.visit(document.root, { matrix: IDENTITY, style: {}, viewport, clips: [], target: this.fills, ancestors: [] });
  }

  private visit(element: XmlElement, parent: Context, use?: XmlElement): void {
    const tag = tagOf(element);
    this.budget.spend(10 + element.children.length);
    if (!(GROUPS.has(tag) || FIGURES.has(tag) || UNFILLABLE.has(tag) || tag === "use" || (tag === "symbol" && use)))
      return;
    try {
      const context = this.enter(element, parent);
      if (!context) return;
      if (FIGURES.has(tag)) this.paint(element, context);
      else if (UNFILLABLE.has(tag)) this.unfilled.push(element);
      else if (tag === "use") this.reuse(element, context);
      else
        this.visitChildren(
          element,
          tag === "svg" || tag === "symbol" ? this.openViewport(element, context, use) : context,
        );
    } catch (error) {
      if (error instanceof ElementFault)
        throw new ShapeFault("data", `${this.document.describe(element)} ${error.message}`);
      throw error;
    }
  }

  private visitChildren(element: XmlElement, context: Context): void {
    const children = childrenOf(element);
    const isOffered = (child: XmlElement) =>
      !child.attributes.requiredExtensions && !/^(title|desc|metadata|foreignObject)$/.test(tagOf(child));
    for (const child of tagOf(element) === "switch" ? children.filter(isOffered).slice(0, 1) : children)
      this.visit(child, context);
  }

  /** The context inside an element, unless it is hidden. */
  private enter(element: XmlElement, parent: Context): Context | undefined {
    if (parent.ancestors.includes(element)) throw new ElementFault("refers to itself. Remove the loop of references.");
    if (parent.ancestors.length > DEEPEST_NESTING) throw new ElementFault("is nested too deeply. Ungroup the drawing.");
    const style = this.styleOf(element, parent.style);
    if (style.display === "none" || isZero(style.opacity)) return undefined;
    if ((style.mask ?? "none") !== "none")
      throw new ElementFault("has a mask, which is not read. Turn the result into a plain path.");
    const origin =
      style.transform && style["transform-origin"]
        ? readNumbers(style["transform-origin"], "the transform-origin")
        : [0, 0];
    if (origin.length !== 2) throw new ElementFault("has a transform-origin that is not two numbers. Give x and y.");
    const matrix = compose(parent.matrix, about(readTransform(style.transform), origin[0], origin[1]));
    const context = { ...parent, style, matrix, ancestors: [...parent.ancestors, element] };
    const clip = style["clip-path"] ?? "none";
    return clip === "none" ? context : { ...context, clips: [...parent.clips, this.readClip(clip, context)] };
  }

  private readClip(reference: string, context: Context): Fill[] {
    const element = this.document.byId.get(/^url\(["']?#([^"')]+)["']?\)$/.exec(reference)?.[1] ?? "");
    if (!element || tagOf(element) !== "clipPath" || element.attributes.clipPathUnits === "objectBoundingBox") {
      throw new ElementFault(
        `has the clip-path ${quote(reference)}, which is not read. Turn the result into a plain path.`,
      );
    }
    const target: Fill[] = [];
    const inner = this.enter(element, { ...context, style: {}, clips: [], target });
    if (inner) this.visitChildren(element, inner);
    return target;
  }

  private reuse(use: XmlElement, context: Context): void {
    const reference = Object.entries(use.attributes).find(([name]) => /(^|:)href$/.test(name))?.[1] ?? "";
    const used = reference.startsWith("#") ? this.document.byId.get(reference.slice(1)) : undefined;
    if (!used)
      throw new ElementFault(`refers to ${quote(reference)}, which is not in this file. Copy that part into it.`);
    this.visit(used, { ...context, matrix: compose(context.matrix, this.offsetOf(use, context)) }, use);
  }

  private offsetOf(element: XmlElement, { viewport }: Context): Affine {
    return translation(readLength(element, "x", viewport[0]) ?? 0, readLength(element, "y", viewport[1]) ?? 0);
  }

  private openViewport(element: XmlElement, context: Context, use?: XmlElement): Context {
    const view = readViewBox(element);
    const spans: Vec2 | undefined = view && [view.right - view.left, view.top - view.bottom];
    const isRoot = element === this.document.root;
    const [width, height] = ["width", "height"].map((name, axis) => {
      const whole = isRoot ? (spans?.[axis] ?? 0) : context.viewport[axis];
      return (use && readLength(use, name, whole)) ?? readLength(element, name, whole) ?? whole;
    });
    const viewport: Vec2 = spans ?? [width || Number.NaN, height || Number.NaN];
    const fit = view ? fitViewBox(element, view, [width, height]) : IDENTITY;
    if (!isRoot)
      return { ...context, viewport, matrix: compose(compose(context.matrix, this.offsetOf(element, context)), fit) };
    // The page keeps the drawing's own units, and only a stretch that changes the shape applies.
    const stretch = fit[3] / fit[0] || 1;
    const page = view ?? (width > 0 && height > 0 ? { left: 0, bottom: 0, right: width, top: height } : undefined);
    this.page = page && { ...page, bottom: stretch * page.bottom, top: stretch * page.top };
    return { ...context, viewport, matrix: compose(context.matrix, [1, 0, 0, stretch, 0, 0]) };
  }

  private paint(element: XmlElement, { style, matrix, viewport, clips, target }: Context): void {
    if (style.visibility === "hidden" || style.visibility === "collapse") return;
    const isClip = target !== this.fills;
    const colour = isClip
      ? "black"
      : isZero(style["fill-opacity"])
        ? undefined
        : visiblePaint(style.fill ?? "black", style);
    const loops = colour ? figureLoops(element, viewport, this.budget).map((loop) => transformPath(loop, matrix)) : [];
    this.budget.spend(100 * loops.reduce((count, loop) => count + loop.length, 0));
    if (!loops.every((loop) => loop.every((segment) => segment.every((value) => Math.abs(value) < 1e30)))) {
      throw new ElementFault("has coordinates too large to compute with. Correct them.");
    }
    if (colour && loops.some(hasBreadth)) {
      target.push({ element, loops, rule: style[isClip ? "clip-rule" : "fill-rule"], colour, clips });
    } else if (visiblePaint(style.stroke ?? "none", style)) {
      this.unfilled.push(element);
    }
  }
}

/** False for a loop along one straight line, which only a stroke would show. */
function hasBreadth(loop: Path): boolean {
  const along = loop.find((segment) => chordLength(segment) > 0);
  if (!along) return loop.length > 0;
  const [x, y, , , , , endX, endY] = along;
  const isAside = (px: number, py: number) =>
    Math.abs((px - x) * (endY - y) - (py - y) * (endX - x)) >
    1e-12 * chordLength(along) * (Math.abs(px) + Math.abs(py));
  return loop.some((c) => isAside(c[2], c[3]) || isAside(c[4], c[5]));
}
