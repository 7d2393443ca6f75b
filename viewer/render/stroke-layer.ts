import { Layer, project32, type UpdateParameters } from "@deck.gl/core";
import type { Buffer } from "@luma.gl/core";
import { Model } from "@luma.gl/engine";
import type { Line } from "../flow/streamlines.ts";
import type { Rgb } from "./palette.ts";

/** The colour of a line at a point. */
export type Ink = (x: number, y: number) => Rgb;

export interface Stroke {
  readonly line: Line;
  readonly opacity: number;
  /** In CSS pixels. */
  readonly width: number;
  /** It fades away towards its start. */
  readonly tapered?: boolean;
}

export interface StrokeProps {
  readonly strokes: readonly Stroke[];
  readonly ink: Ink;
  /** CSS pixels a box unit. */
  readonly scale: number;
}

/** Position; distance from the line and half its width, both in pixels; colour. */
const LAYOUT = [
  { attribute: "position", format: "float32x2", byteOffset: 0 },
  { attribute: "across", format: "float32x2", byteOffset: 8 },
  { attribute: "colour", format: "float32x4", byteOffset: 16 },
] as const;
const FLOATS = 8;

const VERTEX_SHADER = `#version 300 es
in vec2 position;
in vec2 across;
in vec4 colour;
out vec2 edge;
out vec4 paint;
void main() {
  edge = across;
  paint = vec4(colour.rgb / 255.0, colour.a);
  gl_Position = project_position_to_clipspace(vec3(position, 0.0), vec3(0.0), vec3(0.0));
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
in vec2 edge;
in vec4 paint;
out vec4 fragColor;
void main() {
  float pixel = max(length(vec2(dFdx(edge.x), dFdy(edge.x))), 1e-3);
  fragColor = vec4(paint.rgb, paint.a * clamp((edge.y - abs(edge.x)) / pixel + 0.5, 0.0, 1.0));
}`;

/** Thin lines as one triangle strip. Unlike those of `PathLayer`, their colour and width vary within a segment. */
export class StrokeLayer extends Layer<StrokeProps> {
  static override layerName = "StrokeLayer";
  declare state: { model: Model; buffer?: Buffer };

  override initializeState(): void {
    const model = new Model(this.context.device, {
      ...this.getShaders({ vs: VERTEX_SHADER, fs: FRAGMENT_SHADER, modules: [project32] }),
      id: this.props.id,
      topology: "triangle-strip",
      bufferLayout: [{ name: "strip", byteStride: 4 * FLOATS, attributes: [...LAYOUT] }],
      isInstanced: false,
    });
    this.setState({ model });
  }

  override updateState({ props }: UpdateParameters<this>): void {
    const strip = stripOf(props);
    if (!this.state.buffer || this.state.buffer.byteLength < strip.byteLength) {
      this.state.buffer?.destroy();
      this.state.buffer = this.context.device.createBuffer({ byteLength: 2 * strip.byteLength + 4 * FLOATS });
      this.state.model.setAttributes({ strip: this.state.buffer });
    }
    this.state.buffer.write(strip);
    this.state.model.setVertexCount(strip.length / FLOATS);
  }

  override finalizeState(): void {
    super.finalizeState(this.context);
    this.state.buffer?.destroy();
  }

  protected override _getAttributeManager(): null {
    return null;
  }
}

/** Each stroke's first and last vertex are doubled, which joins the strokes by triangles without area. */
function stripOf({ strokes, ink, scale }: StrokeProps): Float32Array {
  const strip = new Float32Array(FLOATS * strokes.reduce((sum, { line }) => sum + line.length + 2, 0));
  let filled = 0;
  for (const { line, opacity, width, tapered } of strokes) {
    const last = line.length - 2;
    for (let at = 0; at <= last; at += 2) {
      const from = Math.max(0, at - 2);
      const to = Math.min(last, at + 2);
      const dx = line[to] - line[from];
      const dy = line[to + 1] - line[from + 1];
      const unit = 1 / (scale * (Math.hypot(dx, dy) || 1));
      const [red, green, blue] = ink(line[at], line[at + 1]);
      const strength = tapered ? at / last : 1;
      const half = (width * (1 + strength)) / 4;
      for (const side of at === 0 ? [-1, -1, 1] : at === last ? [-1, 1, 1] : [-1, 1]) {
        const reach = side * (half + 0.5);
        const x = line[at] - reach * dy * unit;
        const y = line[at + 1] + reach * dx * unit;
        strip.set([x, y, reach, half, red, green, blue, opacity * strength], filled);
        filled += FLOATS;
      }
    }
  }
  return strip;
}
