import { Layer, project32, type UpdateParameters } from "@deck.gl/core";
import type { Texture, TextureFormat } from "@luma.gl/core";
import { Model } from "@luma.gl/engine";
import type { Vec2 } from "../../src/scene/model.ts";
import type { Frame } from "../../src/solver/frame.ts";

export interface Table {
  readonly format: TextureFormat;
  readonly width: number;
  readonly height: number;
  readonly data: Float32Array | Uint8Array;
}

export interface GridProps {
  /** Follows the declarations of `PRELUDE`. */
  readonly fragmentShader: string;
  readonly size: Vec2;
  readonly mesh: Pick<Frame, "cells" | "alternating">;
  /** Four numbers whose meaning the shader gives. */
  readonly settings: readonly number[];
  /** By the shader's sampler names. A table is uploaded when its `data` is a new array. */
  readonly tables: Readonly<Record<string, Table>>;
}

const BLOCK = `layout(std140) uniform gridUniforms {
  vec2 size;
  vec2 cells;
  vec4 settings;
  float alternating;
} grid;
`;
const gridUniforms = {
  name: "grid",
  vs: BLOCK,
  fs: BLOCK,
  uniformTypes: { size: "vec2<f32>", cells: "vec2<f32>", settings: "vec4<f32>", alternating: "f32" },
} as const;

const VERTEX_SHADER = `#version 300 es
out vec2 place;
void main() {
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
  place = corner * grid.cells;
  gl_Position = project_position_to_clipspace(vec3(corner * grid.size, 0.0), vec3(0.0), vec3(0.0));
}`;

/** `place` counts cells from the box's corner. */
const PRELUDE = `#version 300 es
precision highp float;
precision highp sampler2D;
in vec2 place;
out vec4 fragColor;
// The pixel's cell, the right angle of its triangle in the cell, and its way from there along each leg.
struct Spot { ivec2 cell; ivec2 corner; vec2 legs; };
Spot locate() {
  ivec2 cell = ivec2(clamp(floor(place), vec2(0.0), grid.cells - 1.0));
  vec2 local = place - vec2(cell);
  bool rising = grid.alternating > 0.5 && (cell.x + cell.y) % 2 == 0;
  bool upper = (rising ? 1.0 - local.x : local.x) + local.y > 1.0;
  ivec2 corner = ivec2(upper != rising, upper);
  return Spot(cell, corner, abs(local - vec2(corner)));
}
`;

/** Covers the box with one quad, and lets a fragment shader colour it from tables on the mesh. */
export class GridLayer extends Layer<GridProps> {
  static override layerName = "GridLayer";
  declare state: { model: Model; textures: Record<string, Texture> };

  override initializeState(): void {
    const fs = PRELUDE + this.props.fragmentShader;
    const model = new Model(this.context.device, {
      ...this.getShaders({ vs: VERTEX_SHADER, fs, modules: [project32, gridUniforms] }),
      id: this.props.id,
      topology: "triangle-strip",
      vertexCount: 4,
      isInstanced: false,
    });
    this.setState({ model, textures: {} });
  }

  override updateState({ props, oldProps }: UpdateParameters<this>): void {
    const { model, textures } = this.state;
    for (const [name, { data, ...shape }] of Object.entries(props.tables)) {
      if (data === oldProps.tables?.[name].data) continue;
      if (textures[name]?.width !== shape.width || textures[name].height !== shape.height) {
        textures[name]?.destroy();
        const sampler = { minFilter: "nearest", magFilter: "nearest" } as const;
        textures[name] = this.context.device.createTexture({ ...shape, sampler });
        model.setBindings({ [name]: textures[name] });
      }
      textures[name].writeData(data);
    }
    const { size, mesh, settings } = props;
    model.shaderInputs.setProps({ grid: { size, cells: mesh.cells, settings, alternating: mesh.alternating ? 1 : 0 } });
  }

  override finalizeState(): void {
    super.finalizeState(this.context);
    for (const texture of Object.values(this.state.textures)) texture.destroy();
  }

  protected override _getAttributeManager(): null {
    return null;
  }
}
