import UPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { h, setText } from "../hud/dom.ts";
import { formatNumber, formatShort } from "../hud/format.ts";

export interface ChartOptions {
  readonly title: string;
  readonly series: readonly string[];
  /** Makes it a chart in time, with a playhead that can be dragged. */
  seek?(time: number): void;
}

/** Told apart with any colour vision, on light and on dark. */
const STROKES = ["#1d8fd1", "#e2711d"];
const AXIS = { stroke: "#7a879b", font: "11px system-ui, sans-serif", ticks: { show: false } };
const GRID = { stroke: "rgb(128 140 160 / 0.18)", width: 1 };

/** Enough digits to tell neighbouring ticks apart. */
function tickLabels(_: UPlot, ticks: number[]): string[] {
  const spread = Math.max(...ticks.map(Math.abs)) / Math.abs(ticks[1] - ticks[0]) || 1;
  return ticks.map((tick) => formatShort(tick, Math.min(9, 2 + Math.ceil(Math.log10(spread)))));
}

export class Chart {
  readonly element: HTMLElement;
  private readonly plot: UPlot;
  private readonly values: HTMLElement[];
  private readonly playhead = h("div", { class: "playhead" });
  private xRange: [number, number] = [0, 1];
  private yRange?: [number, number];
  private resting: readonly number[] = [];

  constructor({ title, series, seek }: ChartOptions) {
    const room = h("div", { class: "plot" });
    this.values = series.map(() => h("span"));
    const keys = series.map((name, index) => {
      const mark = h("i");
      mark.style.color = STROKES[index];
      return h("span", {}, mark, `${name} `, this.values[index]);
    });
    this.element = h("figure", { class: "chart" }, h("figcaption", {}, h("b", {}, title), ...keys), room);
    const options: UPlot.Options = {
      width: 300,
      height: 120,
      pxAlign: false,
      padding: [8, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false, y: false } },
      scales: {
        x: { time: false, range: () => this.xRange },
        y: { range: (_, low, high) => UPlot.rangeNum(...(this.yRange ?? [low ?? 0, high ?? 1]), 0.1, true) },
      },
      axes: [
        { ...AXIS, grid: GRID, size: 22, gap: 2, values: tickLabels },
        { ...AXIS, grid: GRID, size: 54, space: 24, values: tickLabels },
      ],
      series: [{}, ...series.map((_, index) => ({ stroke: STROKES[index], width: 1.6, points: { show: false } }))],
      hooks: { setCursor: [() => this.readOut()] },
    };
    this.plot = new UPlot(options, [[], ...series.map(() => [])], room);
    new ResizeObserver(([{ contentRect }]) => contentRect.width > 0 && this.plot.setSize(contentRect)).observe(room);
    if (!seek) return;
    const { over } = this.plot;
    over.append(this.playhead);
    const scrub = ({ buttons, clientX }: PointerEvent): void => {
      if (buttons) seek(this.plot.posToVal(clientX - over.getBoundingClientRect().left, "x"));
    };
    over.addEventListener("pointerdown", scrub);
    over.addEventListener("pointermove", scrub);
  }

  /** Without `yRange` the data set it. */
  setData(data: UPlot.AlignedData, end: number, yRange?: [number, number]): void {
    this.xRange = [0, end || 1];
    this.yRange = yRange;
    this.plot.setData(data);
  }

  /** The caption shows these values, unless the pointer is on the chart. */
  setPlayhead(time: number, values: readonly number[]): void {
    this.playhead.style.left = `${(100 * time) / this.xRange[1]}%`;
    this.resting = values;
    this.readOut();
  }

  private readOut(): void {
    const index = this.plot?.cursor.idx;
    this.values.forEach((element, series) => {
      const value = typeof index === "number" ? this.plot.data[series + 1][index] : this.resting[series];
      setText(element, typeof value === "number" ? formatNumber(value) : "");
    });
  }
}
