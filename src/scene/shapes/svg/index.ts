import type { Budget } from "../../geometry/budget.ts";
import { momentsOf } from "../../geometry/moments.ts";
import { Overlay, type Windings } from "../../geometry/overlay.ts";
import {
  boundsOf,
  boxesMeet,
  extentOf,
  gentle,
  type Path,
  reversePath,
  ShapeFault,
  transformPath,
} from "../../geometry/path.ts";
import { briefPoint } from "../../wording.ts";
import { untangle } from "../simple-loop.ts";
import { readDocument, type SvgDocument } from "./document.ts";
import { type Fill, Painting } from "./painting.ts";

/** Rounded coordinates leave tiny loops at the corners of many icons. */
const HARMLESS_TANGLE = 1e-3;

/**
 * What a drawing fills, the right way up, with its lower left corner at the origin.
 * @param note Hears of whatever is drawn but does not become solid.
 */
export function svgPath(
  data: string,
  width: number | undefined,
  budget: Budget,
  note: (message: string) => void,
): Path {
  const document = data.includes("<") ? readDocument(data) : barePathDocument(data);
  const painting = new Painting(document, budget);
  const fills = withoutBackground(painting, document, note);
  const [unfilled] = painting.unfilled;
  const cure = "Convert strokes and text to filled paths";
  if (fills.length === 0) {
    const found = unfilled
      ? `: ${document.describe(unfilled)} is only a stroke, text or a picture. ${cure}.`
      : ". Draw one.";
    throw new ShapeFault("data", `has no filled figure${found}`);
  }
  if (unfilled)
    note(
      `${document.describe(unfilled)} is left out, like every stroke, text and picture. ${cure} to make them solid.`,
    );
  for (const fill of fills) if (!fill.rule) refuseTangles(fill, document, budget);

  const erasers = fills.every(isWhite) ? [] : fills.filter(isWhite);
  if (erasers.length > 0)
    note(`${document.describe(erasers[0].element)} is white, and is read as empty space. Colour it to make it solid.`);
  const solid = paintedRegion(fills, new Set(erasers), budget);
  if (solid.length === 0) {
    throw new ShapeFault(
      "data",
      `${document.describe(fills[0].element)} leaves no area filled. Check what covers or clips it.`,
    );
  }
  const { left, right, top } = boundsOf(solid);
  const scale = width === undefined ? 1 : width / (right - left);
  return reversePath(transformPath(solid, [scale, 0, 0, -scale, -scale * left, scale * top]));
}

const isWhite = ({ colour }: Fill) => colour === "white";

function barePathDocument(data: string): SvgDocument {
  const d = data.replace(/^\s*d\s*=|["']/g, "").replace(/[&\p{Cc}]/gu, (found) => (found === "&" ? "&amp;" : " "));
  return { ...readDocument(`<path d="${d}"/>`), describe: () => "the bare path data" };
}

/** Drops what is off the page, and a white sheet under the drawing. A coloured sheet could be either, so it is refused. */
function withoutBackground(
  { fills, unfilled, page }: Painting,
  document: SvgDocument,
  note: (message: string) => void,
): Fill[] {
  if (!page) return fills;
  const isOnPage = ({ loops }: Fill) => boxesMeet(boundsOf(loops.flat()), page, 0);
  const onPage = fills.filter(isOnPage);
  const stray = onPage.length > 0 && fills.find((fill) => !isOnPage(fill));
  if (stray) note(`${document.describe(stray.element)} is off the page, and is left out. Enlarge the page to keep it.`);
  const [first, ...rest] = onPage.length > 0 ? onPage : fills;
  if (!first) return [];
  const path = first.loops.flat();
  const { left, bottom, right, top } = boundsOf(path);
  const margin = 0.01 * extentOf(page);
  const coversPage =
    Math.max(left - page.left, bottom - page.bottom, page.right - right, page.top - top) < margin &&
    Math.abs(momentsOf(path).area) > 0.99 * (right - left) * (top - bottom);
  if (coversPage && isWhite(first) && rest.length + unfilled.length > 0) return rest;
  if (coversPage && rest.some(({ colour }) => colour !== first.colour)) {
    throw new ShapeFault(
      "data",
      `${document.describe(first.element)} fills the whole page, so it is unclear whether it is solid or a background. Remove it, or enlarge the page.`,
    );
  }
  return [first, ...rest];
}

function refuseTangles({ loops, element }: Fill, document: SvgDocument, budget: Budget): void {
  const untangled = loops.map((loop) => untangle(gentle(loop), budget));
  const areas = untangled.map(({ solid }) => momentsOf(solid).area);
  const largest = areas.reduce((a, b) => Math.max(a, b));
  for (const [i, { crossing, tangledFraction }] of untangled.entries()) {
    if (!crossing || tangledFraction * areas[i] < HARMLESS_TANGLE * largest) continue;
    throw new ShapeFault(
      "data",
      `${document.describe(element)} crosses itself near ${briefPoint(crossing)}, so its inside is ambiguous. ` +
        "Redraw it, or give it a fill-rule.",
    );
  }
}

/** A point is solid when the topmost fill that shows there is not an eraser. */
function paintedRegion(fills: readonly Fill[], erasers: ReadonlySet<Fill>, budget: Budget): Path {
  // A set goes on to visit what is added to it, and so reaches the clips of clips.
  const layers = new Set(fills);
  for (const { clips } of layers) {
    for (const clip of clips) {
      budget.spend(1 + clip.length);
      for (const figure of clip) layers.add(figure);
    }
  }
  const indexOf = new Map([...layers].map((fill, index) => [fill, index]));
  const shows = (fill: Fill, windings: Windings): boolean => {
    budget.spend(1);
    const winding = windings.get(indexOf.get(fill) ?? -1) ?? 0;
    const isFilled = fill.rule === "evenodd" ? winding % 2 !== 0 : winding !== 0;
    return isFilled && fill.clips.every((clip) => clip.some((figure) => shows(figure, windings)));
  };
  const paths = [...layers].map(({ loops }) => gentle(loops.flat()));
  const scale = extentOf(boundsOf(paths.slice(0, fills.length).flat()));
  return new Overlay(paths, budget, scale).boundary((windings) => {
    const showing = [...windings.keys()].filter((index) => index < fills.length && shows(fills[index], windings));
    return showing.length > 0 && !erasers.has(fills[showing.reduce((a, b) => Math.max(a, b))]);
  });
}
