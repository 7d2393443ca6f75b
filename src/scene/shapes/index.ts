import { InputError } from "../../errors.ts";
import { ellipsePath, gentle, type Path, polygonPath, ShapeFault } from "../geometry/path.ts";
import type { Shape } from "../schema/shape.ts";

/** A shape's boundary in its own coordinates, with the solid on its left. `key` is where the scene has the shape. */
export function traceShape(shape: Shape, key: string): Path {
  try {
    return gentle(trace(shape));
  } catch (error) {
    if (error instanceof ShapeFault) throw InputError.at(`${key}.${error.key}`, error.message);
    throw error;
  }
}

function trace(shape: Shape): Path {
  switch (shape.type) {
    case "circle":
      return ellipsePath(shape.radius, shape.radius);
    case "ellipse":
      return ellipsePath(shape.a, shape.b);
    case "rectangle": {
      const [x, y] = [shape.width / 2, shape.height / 2];
      return polygonPath([
        [-x, -y],
        [x, -y],
        [x, y],
        [-x, y],
      ]);
    }
    default:
      throw new ShapeFault("type", "is not available yet.");
  }
}
