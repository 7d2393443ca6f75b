import { NodeKind, TriangleKind } from "../../src/solver/frame.ts";
import { nodeCounts } from "../flow/fields.ts";
import type { Flow } from "../flow/flow.ts";
import { GridLayer } from "./grid-layer.ts";
import type { Rgb } from "./palette.ts";

export const MESH_COLOURS = {
  cut: [255, 196, 61],
  solid: [226, 230, 236],
  standard: [255, 255, 255],
  virtual: [228, 38, 74],
  removed: [104, 114, 130],
} as const satisfies Record<string, Rgb>;

const glsl = (colour: Rgb): string => `vec3(${colour.join(", ")}) / 255.0`;

/** Nodes differ in shape as well as colour: a small disc, a large one and a cross. Lengths are in CSS pixels. */
const SHADER = `
uniform sampler2D triangles;
uniform sampler2D nodes;
vec4 paint = vec4(0.0);
void over(vec3 colour, float alpha) { paint = vec4(colour, 1.0) * alpha + paint * (1.0 - alpha); }
float within(float distance, float reach) { return clamp(1.5 * (reach - distance) + 0.5, 0.0, 1.0); }
int kind(sampler2D table, ivec2 at) { return int(texelFetch(table, at, 0).r * 255.0 + 0.5); }
void main() {
  vec2 pixels = grid.settings.w * grid.size / grid.cells;
  float room = min(pixels.x, pixels.y);
  Spot spot = locate();
  int triangle = kind(triangles, ivec2(2 * spot.cell.x + spot.corner.x, spot.cell.y));
  if (triangle == ${TriangleKind.cut}) over(${glsl(MESH_COLOURS.cut)}, 0.85);
  if (triangle == ${TriangleKind.solid}) over(${glsl(MESH_COLOURS.solid)}, 1.0);

  vec2 toSide = spot.legs * pixels;
  float toEdge = min(min(toSide.x, toSide.y), (1.0 - spot.legs.x - spot.legs.y) / length(1.0 / pixels));
  vec3 ink = triangle == ${TriangleKind.fluid} ? grid.settings.rgb : vec3(0.15);
  over(ink, within(toEdge, 0.5) * clamp(room / 50.0, 0.1, 0.45));

  vec2 nearest = floor(2.0 * place + 0.5);
  vec2 offset = abs(place - nearest / 2.0) * pixels;
  float radius = clamp(room / 11.0, 1.0, 4.0);
  float shown = smoothstep(9.0, 16.0, room);
  int node = kind(nodes, ivec2(nearest));
  if (node == ${NodeKind.standard}) {
    over(vec3(0.1), shown * within(length(offset), 0.7 * radius + 0.6));
    over(${glsl(MESH_COLOURS.standard)}, shown * within(length(offset), 0.7 * radius));
  } else if (node == ${NodeKind.virtual}) {
    over(${glsl(MESH_COLOURS.virtual)}, within(length(offset), 1.15 * radius));
  } else {
    float stroke = within(abs(offset.x - offset.y), 0.9) * within(max(offset.x, offset.y), radius);
    over(${glsl(MESH_COLOURS.removed)}, shown * stroke);
  }
  fragColor = vec4(paint.rgb / max(paint.a, 1e-4), paint.a);
}`;

/** The triangles, tinted by their kind, and the velocity nodes. `scale` is CSS pixels a box unit. */
export function meshLayer({ frame, box }: Flow, ink: Rgb, scale: number): GridLayer {
  const [width, height] = nodeCounts(frame);
  return new GridLayer({
    id: "mesh",
    fragmentShader: SHADER,
    size: [box.width, box.height],
    mesh: frame,
    settings: [...ink.map((channel) => channel / 255), scale],
    tables: {
      triangles: { format: "r8unorm", width: 2 * frame.cells[0], height: frame.cells[1], data: frame.triangles },
      nodes: { format: "r8unorm", width, height, data: frame.nodes },
    },
  });
}
