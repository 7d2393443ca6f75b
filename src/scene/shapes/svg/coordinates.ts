/** SVG's numbers, lengths, transforms and viewports. */

import type { Affine, Box } from "../../geometry/cubic.ts";
import type { Vec2 } from "../../model.ts";
import { quote } from "../../wording.ts";
import { ElementFault, type XmlElement } from "./document.ts";

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

/** In pixels, or in degrees. */
const UNITS = new Map([
  ["", 1],
  ["px", 1],
  ["in", 96],
  ["cm", 96 / 2.54],
  ["mm", 96 / 25.4],
  ["pt", 96 / 72],
  ["pc", 16],
  ["em", 16],
  ["rem", 16],
  ["deg", 1],
  ["rad", 180 / Math.PI],
  ["turn", 360],
]);

/** Reads a list of numbers with units. `whole` is what 100% stands for. */
export function readNumbers(text: string, what: string, whole = Number.NaN): number[] {
  const values: number[] = [];
  const rest = text.replace(
    /([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)([a-z]*%?)/gi,
    (_, digits: string, unit: string) => {
      values.push(Number(digits) * (unit === "%" ? whole / 100 : (UNITS.get(unit.toLowerCase()) ?? Number.NaN)));
      return "";
    },
  );
  if (/[^\s,]/.test(rest) || !values.every(Number.isFinite)) {
    throw new ElementFault(`has ${what} ${quote(text)}, which cannot be read. Write plain numbers.`);
  }
  return values;
}

export function readLength({ attributes }: XmlElement, name: string, whole: number): number | undefined {
  const text = attributes[name]?.trim();
  if (!text || text === "auto") return undefined;
  const values = readNumbers(text, name, whole);
  if (values.length !== 1)
    throw new ElementFault(`has ${name} ${quote(text)}. Write one number, with a decimal point.`);
  return values[0];
}

/** Applies the second matrix first. */
export function compose([a, b, c, d, e, f]: Affine, [g, h, i, j, k, l]: Affine): Affine {
  return [a * g + c * h, b * g + d * h, a * i + c * j, b * i + d * j, a * k + c * l + e, b * k + d * l + f];
}

export function translation(x: number, y: number): Affine {
  return [1, 0, 0, 1, x, y];
}

export function rotation(degrees: number): Affine {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [cos, sin, -sin, cos, 0, 0];
}

export function about(matrix: Affine, x: number, y: number): Affine {
  return compose(compose(translation(x, y), matrix), translation(-x, -y));
}

export function readTransform(text: string | undefined): Affine {
  if (text === undefined || text === "none") return IDENTITY;
  const steps = text.split(")");
  const fault = () => new ElementFault(`has the transform ${quote(text)}, which cannot be read. Correct it.`);
  if (steps.pop()?.trim()) throw fault();
  return steps.reduce((matrix, step) => {
    const [name, list, ...extra] = step.split("(");
    const next =
      list !== undefined &&
      extra.length === 0 &&
      transformStep(name.replace(",", "").trim(), readNumbers(list, "the transform"));
    if (!next) throw fault();
    return compose(matrix, next);
  }, IDENTITY);
}

function transformStep(name: string, values: readonly number[]): Affine | undefined {
  const [a, b, c, d, e, f] = values;
  const slant = Math.tan((a * Math.PI) / 180);
  switch (`${name} ${values.length}`) {
    case "matrix 6":
      return [a, b, c, d, e, f];
    case "translate 1":
    case "translate 2":
    case "translateX 1":
      return translation(a, b ?? 0);
    case "translateY 1":
      return translation(0, a);
    case "scale 1":
    case "scale 2":
      return [a, 0, 0, b ?? a, 0, 0];
    case "rotate 1":
    case "rotate 3":
      return about(rotation(a), b ?? 0, c ?? 0);
    case "skewX 1":
      return [1, 0, slant, 1, 0, 0];
    case "skewY 1":
      return [1, slant, 0, 1, 0, 0];
    default:
      return undefined;
  }
}

export function readViewBox({ attributes: { viewBox } }: XmlElement): Box | undefined {
  if (!viewBox?.trim()) return undefined;
  const [left, bottom, width, height] = readNumbers(viewBox, "the viewBox");
  if (!(width > 0 && height > 0))
    throw new ElementFault(`has the viewBox ${quote(viewBox)}. Give x, y, and a positive width and height.`);
  return { left, bottom, right: left + width, top: bottom + height };
}

/** Fits an element's view box into a viewport of the given size at the origin. */
export function fitViewBox(element: XmlElement, view: Box, size: Vec2): Affine {
  const fit = element.attributes.preserveAspectRatio ?? "";
  const spans = [view.right - view.left, view.top - view.bottom];
  const stretches = [size[0] / spans[0], size[1] / spans[1]];
  const uniform = fit.includes("slice") ? Math.max(...stretches) : Math.min(...stretches);
  const [sx, sy] = fit.includes("none") ? stretches : [uniform, uniform];
  const share = (axis: string) => (fit.includes(`${axis}Min`) ? 0 : fit.includes(`${axis}Max`) ? 1 : 0.5);
  const x = share("x") * (size[0] - sx * spans[0]) - sx * view.left;
  const y = share("Y") * (size[1] - sy * spans[1]) - sy * view.bottom;
  return [sx, 0, 0, sy, x, y];
}
