import { Nodes } from "../cut/nodes";
import { Grid, Wall } from "../mesh/grid";

/**
 * Fluid that comes in through an outflow brings energy that nothing bounds. The traction ½ρ(u·n)u takes it out again,
 * and is zero wherever the fluid leaves. Adds that term to `target` as a residual, or its derivative as a diagonal.
 */
export function addBackflow(
  grid: Grid,
  nodes: Nodes,
  density: f64,
  flow: StaticArray<f64>,
  target: StaticArray<f64>,
  derivative: bool,
): void {
  for (let side = 0; side < 4; side++) {
    if (grid.walls[side] != Wall.Outflow) continue;
    const outward = side & 1 ? 1.0 : -1.0;
    for (let k = 0; k < grid.wallLength(side); k++) {
      const dof = grid.unknown[grid.normalDof(side, k)];
      if (dof < 0 || !nodes.isStandard(grid.wallNode(side, k))) continue;
      const inflow = density * grid.wallWeight(side, k) * max(0.0, -outward * flow[dof]);
      target[dof] += derivative ? inflow : -0.5 * inflow * flow[dof];
    }
  }
}
