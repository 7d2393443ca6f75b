import type { Vec2 } from "../../src/scene/model.ts";

const withMinus = (text: string): string => text.replaceAll("-", "−").replace("e+", "e");

/** With a fixed count of significant digits, so that a running figure does not jitter. */
export function formatNumber(value: number, digits = 4): string {
  if (value === 0) return "0";
  const size = Math.abs(value);
  if (size < 1e-3 || size >= 1e6) return withMinus(value.toExponential(digits - 1));
  const text = value.toPrecision(digits);
  return withMinus(text.includes("e") ? String(Number(text)) : text);
}

/** Without trailing zeros. */
export function formatShort(value: number, digits = 3): string {
  return formatNumber(value, digits)
    .replace(/(\.\d*?)0+(?=e|$)/, "$1")
    .replace(/\.(?=e|$)/, "");
}

/** A component that is a billionth of `scale` is rounding error, and is written as zero. */
export function formatPair(pair: Vec2, digits = 4, scale = Math.hypot(...pair)): string {
  const [x, y] = pair.map((part) => formatNumber(Math.abs(part) < 1e-9 * scale ? 0 : part, digits));
  return `(${x}, ${y})`;
}

/** To the place of the fourth digit of `scale`: a time in a run, or a point in a box that is far from the origin. */
export function formatOnScale(value: number, scale: number): string {
  const decimals = 3 - Math.floor(Math.log10(scale));
  if (decimals <= 6) return withMinus(value.toFixed(Math.max(0, decimals)));
  return formatNumber(value, Math.max(4, Math.min(15, decimals + 1 + Math.floor(Math.log10(Math.abs(value))))));
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString("en")} ${amount === 1 ? one : many}`;
}
