import { deflateSync } from "node:zlib";
import { type Frame, NodeKind } from "../solver/frame.ts";
import { isMirrored } from "./mesh.ts";

const QUADRATIC_TRIANGLE = 22;

/**
 * A cell's left and right triangles, as half cells from its lower left corner. The nodes are in VTK's order: the
 * corners anticlockwise, then the edges' midpoints.
 */
const USUAL_CELL = [
  { di: [0, 2, 0, 1, 1, 0], dj: [0, 0, 2, 0, 1, 1] },
  { di: [2, 0, 2, 1, 1, 2], dj: [2, 2, 0, 2, 1, 1] },
];
const MIRRORED_CELL = [
  { di: [0, 0, 2, 0, 1, 1], dj: [2, 0, 2, 1, 1, 2] },
  { di: [2, 2, 0, 2, 1, 1], dj: [0, 2, 0, 1, 1, 0] },
];

type Values = Float64Array | Float32Array | Int32Array | Uint8Array;

function vtkType(values: Values): string {
  if (values instanceof Float64Array) return "Float64";
  if (values instanceof Float32Array) return "Float32";
  return values instanceof Int32Array ? "Int32" : "UInt8";
}

const base64 = ({ buffer, byteOffset, byteLength }: ArrayBufferView): string =>
  Buffer.from(buffer, byteOffset, byteLength).toString("base64");

/** One zlib block, after a header of the block count, the sizes of a block and of the last, and the packed size. */
function dataArray(name: string, values: Values, components = 1): string {
  const packed = deflateSync(values, { level: 1 });
  const header = Uint32Array.of(1, values.byteLength, values.byteLength, packed.length);
  const shape = components > 1 ? ` NumberOfComponents="${components}"` : "";
  const tuples = values.length / components;
  const attributes = `type="${vtkType(values)}" Name="${name}"${shape} NumberOfTuples="${tuples}" format="binary"`;
  return `<DataArray ${attributes}>${base64(header)}${base64(packed)}</DataArray>`;
}

function pointArrays(frame: Frame): {
  points: Float64Array;
  velocity: Float32Array;
  pressure: Float32Array;
} {
  const { origin, size, velocityX, velocityY, pressure } = frame;
  const [nx, ny] = frame.cells;
  const points = new Float64Array(3 * velocityX.length);
  const velocity = new Float32Array(3 * velocityX.length);
  const nodePressure = new Float32Array(velocityX.length);
  for (let j = 0, node = 0; j <= 2 * ny; j++) {
    for (let i = 0; i <= 2 * nx; i++, node++) {
      points[3 * node] = origin[0] + (size[0] * i) / (2 * nx);
      points[3 * node + 1] = origin[1] + (size[1] * j) / (2 * ny);
      velocity[3 * node] = velocityX[node];
      velocity[3 * node + 1] = velocityY[node];
      // The vertices at the left and right ends of the node's edge.
      const [below, above] = [j >> 1, (j + 1) >> 1];
      const rises = isMirrored(frame, i >> 1, below);
      const from = (rises ? below : above) * (nx + 1) + (i >> 1);
      const to = (rises ? above : below) * (nx + 1) + ((i + 1) >> 1);
      nodePressure[node] = (pressure[from] + pressure[to]) / 2;
    }
  }
  return { points, velocity, pressure: nodePressure };
}

function connectivity(frame: Frame): Int32Array {
  const [nx, ny] = frame.cells;
  const nodes = new Int32Array(12 * nx * ny);
  for (let j = 0, at = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      for (const { di, dj } of isMirrored(frame, i, j) ? MIRRORED_CELL : USUAL_CELL) {
        for (let k = 0; k < 6; k++) nodes[at++] = (2 * j + dj[k]) * (2 * nx + 1) + 2 * i + di[k];
      }
    }
  }
  return nodes;
}

/** A frame as a VTK unstructured grid of the solver's own quadratic triangles, so that nothing is resampled. */
export function frameToVtu(frame: Frame): string {
  const { points, velocity, pressure } = pointArrays(frame);
  const count = frame.triangles.length;
  const solid = frame.nodes.map((kind) => Number(kind !== NodeKind.standard));
  const offsets = Int32Array.from({ length: count }, (_, index) => 6 * (index + 1));
  return `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">
<UnstructuredGrid>
<FieldData>
${dataArray("TimeValue", Float64Array.of(frame.time))}
</FieldData>
<Piece NumberOfPoints="${frame.nodes.length}" NumberOfCells="${count}">
<PointData Vectors="velocity" Scalars="pressure">
${dataArray("velocity", velocity, 3)}
${dataArray("pressure", pressure)}
${dataArray("solid", solid)}
${dataArray("node_kind", frame.nodes)}
</PointData>
<CellData>
${dataArray("triangle_kind", frame.triangles)}
</CellData>
<Points>
${dataArray("points", points, 3)}
</Points>
<Cells>
${dataArray("connectivity", connectivity(frame))}
${dataArray("offsets", offsets)}
${dataArray("types", new Uint8Array(count).fill(QUADRATIC_TRIANGLE))}
</Cells>
</Piece>
</UnstructuredGrid>
</VTKFile>
`;
}

/** The ParaView collection that plays VTU files in time. File names are relative to it and hold no markup. */
export function seriesToPvd(series: readonly { time: number; file: string }[]): string {
  return `<?xml version="1.0"?>
<VTKFile type="Collection" version="0.1" byte_order="LittleEndian">
<Collection>
${series.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${file}"/>\n`).join("")}</Collection>
</VTKFile>
`;
}
