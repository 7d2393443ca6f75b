import { type DrawnField, nodeCounts } from "../flow/fields.ts";
import type { Flow } from "../flow/flow.ts";
import { GridLayer } from "./grid-layer.ts";
import { colourTable, paletteOf } from "./palette.ts";

/** Evaluates the solver's own quadratic elements at every pixel, as `Flow.interpolate` does. */
const SHADER = `
uniform sampler2D values;
uniform sampler2D colours;
void main() {
  Spot spot = locate();
  ivec2 corner = 2 * (spot.cell + spot.corner), way = 1 - 2 * spot.corner;
  #define NODE(i, j) texelFetch(values, corner + way * ivec2(i, j), 0).rg
  float s = spot.legs.x, t = spot.legs.y, r = 1.0 - s - t;
  vec2 value = r * (2.0 * r - 1.0) * NODE(0, 0) + s * (2.0 * s - 1.0) * NODE(2, 0) + t * (2.0 * t - 1.0) * NODE(0, 2)
    + 4.0 * (r * s * NODE(1, 0) + r * t * NODE(0, 1) + s * t * NODE(1, 1));
  bool diverging = grid.settings.x > 0.5;
  float onBar = clamp(diverging ? 0.5 + 0.5 * value.x : length(value), 0.0, 1.0);
  fragColor = texelFetch(colours, ivec2(onBar * 255.0 + 0.5, 0), 0);
}`;

const tables: Partial<Record<DrawnField, Uint8Array>> = {};

export function fieldLayer(flow: Flow, field: DrawnField, limit: number): GridLayer {
  const palette = paletteOf(field);
  const [width, height] = nodeCounts(flow.frame);
  const components = field === "speed" ? [flow.velocityX, flow.velocityY] : [flow.field(field)];
  const data = new Float32Array(2 * width * height);
  components.forEach((values, channel) => {
    for (let node = 0; node < values.length; node++) data[2 * node + channel] = values[node] / limit;
  });
  tables[field] ??= colourTable(palette);
  return new GridLayer({
    id: "field",
    fragmentShader: SHADER,
    size: [flow.box.width, flow.box.height],
    mesh: flow.frame,
    settings: [Number(palette.diverging), 0, 0, 0],
    tables: {
      values: { format: "rg32float", width, height, data },
      colours: { format: "rgba8unorm", width: 256, height: 1, data: tables[field] },
    },
  });
}
