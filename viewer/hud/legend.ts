import type { FieldName } from "../element/types.ts";
import { MESH_COLOURS } from "../render/mesh-layer.ts";
import { type Palette, paletteOf } from "../render/palette.ts";
import { h, setText, whenChanged } from "./dom.ts";
import { formatShort } from "./format.ts";

export interface Tick {
  /** From 0 to 1 along the bar. */
  readonly at: number;
  readonly label: string;
}

/** Round values, so that ticks slide rather than change their figures while a range grows. */
export function ticksOf({ diverging }: Palette, limit: number): Tick[] {
  if (!(limit > 0)) return [{ at: diverging ? 0.5 : 0, label: "0" }];
  const power = 10 ** Math.floor(Math.log10(limit) - 1);
  const wordy = formatShort(limit, 2).length > (diverging ? 3 : 4);
  const most = (diverging ? 2 : 5) / (wordy ? 2 : 1);
  const steps = (step: number): number => Math.floor(limit / step + 1e-6);
  const step = [2, 5, 10, 20, 30, 50, 100].map((rung) => rung * power).find((rung) => steps(rung) <= most) ?? limit;
  const ticks: Tick[] = [];
  for (let index = diverging ? -steps(step) : 0; index <= steps(step); index++) {
    const value = index * step;
    ticks.push({ at: diverging ? 0.5 + value / limit / 2 : value / limit, label: formatShort(value) });
  }
  return ticks;
}

export function colourStops({ colour }: Palette): string[] {
  return Array.from({ length: 21 }, (_, stop) => colour(stop / 20));
}

/** The labelled colour bar. */
export class Legend {
  private readonly label = h("span");
  private readonly bar = h("div", { class: "bar" });
  readonly element = h("div", { class: "legend", role: "img" }, this.label, this.bar);
  private readonly once = whenChanged();

  update(field: FieldName, limit: number): void {
    this.once([field, limit], () => {
      const palette = paletteOf(field);
      const low = formatShort(palette.diverging ? -limit : 0);
      setText(this.label, palette.label);
      this.element.ariaLabel = `Colour bar: ${field} from ${low} to ${formatShort(limit)}`;
      this.bar.style.backgroundImage = `linear-gradient(to right, ${colourStops(palette).join()})`;
      this.bar.replaceChildren(
        ...ticksOf(palette, limit).map(({ at, label }) => {
          const tick = h("span", {}, label);
          tick.style.left = `${100 * at}%`;
          return tick;
        }),
      );
    });
  }
}

export function meshKey(): HTMLElement {
  const entries = [
    ["cut", "◣", "cut triangle"],
    ["standard", "○", "standard node"],
    ["virtual", "●", "virtual"],
    ["removed", "✕", "removed"],
  ] as const;
  const items = entries.map(([kind, sign, label]) => {
    const mark = h("span", { "aria-hidden": "true", "data-sign": sign });
    if (kind !== "standard") mark.style.color = `rgb(${MESH_COLOURS[kind].join(" ")})`;
    return h("span", {}, mark, label);
  });
  return h("div", { class: "key" }, ...items);
}
