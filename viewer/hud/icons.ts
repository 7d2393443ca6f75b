import { button, svg } from "./dom.ts";

/** Strokes on a 24 × 24 grid. */
const ICONS = {
  play: "M8 5.5v13l10.5-6.5z",
  pause: "M8 6v12h1.5V6zM14.5 6v12H16V6z",
  back: "M7 7v10M17 7.5v9L10.5 12z",
  forward: "M17 7v10M7 7.5v9l6.5-4.5z",
  loop: "M5 12v-1a3 3 0 0 1 3-3h11l-3-3M19 12v1a3 3 0 0 1-3 3H5l3 3",
  plus: "M12 6v12M6 12h12",
  minus: "M6 12h12",
};

export type IconName = keyof typeof ICONS;

export function icon(name: IconName): SVGElement {
  return svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true", class: name }, svg("path", { d: ICONS[name] }));
}

export function iconButton(name: IconName, label: string, onClick: () => void, extraClass = ""): HTMLButtonElement {
  return button(icon(name), onClick, { "aria-label": label, title: label, class: extraClass || undefined });
}
