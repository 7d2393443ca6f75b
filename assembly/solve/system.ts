import { Boundary } from "../cut/boundary";
import { CutMesh } from "../cut/cut-mesh";
import { Nodes } from "../cut/nodes";
import { addBackflow } from "../fem/backflow";
import { Basis } from "../fem/basis";
import { Coefficients } from "../fem/coefficients";
import { CutResidual } from "../fem/cut-residual";
import { FlowMatrix } from "../fem/flow-matrix";
import { GhostPenalty } from "../fem/ghost-penalty";
import { addLeakDrag } from "../fem/leak-drag";
import { Limiter } from "../fem/limiter";
import { Multiplier } from "../fem/multiplier";
import { Regions } from "../fem/regions";
import { Surface } from "../fem/surface";
import { WholeResidual } from "../fem/whole-residual";
import { Grid } from "../mesh/grid";
import { Blocks } from "../sparse/blocks";
import { Anew, Factorization } from "../sparse/factorization";
import { StoragePlan } from "../sparse/storage-plan";
import { Substitution } from "../sparse/substitution";
import { enterPhase } from "../support/host";
import { allocate, clearArray } from "../support/memory";
import { Meter, Phase } from "../support/meter";

/** The discrete equations of one solve, in stages: cut, assemble, factor; then residuals and corrections. */
export class System {
  readonly coefficients: Coefficients;
  readonly mesh: CutMesh;
  readonly nodes: Nodes;
  readonly surface: Surface;
  readonly multiplier: Multiplier;
  readonly limiter: Limiter;
  readonly regions: Regions;
  readonly matrix: FlowMatrix;
  readonly factors: Factorization;
  readonly substitution: Substitution;
  /** The solution: velocities, pressures and the bodies' velocities. Prescribed entries are set by the host. */
  readonly flow: StaticArray<f64>;
  /** At the nodes: the body force, and what the earlier steps add to the time derivative. */
  readonly source: StaticArray<f64>;
  /** Scratch for reading the flow at a point. */
  readonly basis: Basis;
  private readonly ghost: GhostPenalty;
  private readonly wholeResidual: WholeResidual;
  private readonly cutResidual: CutResidual;
  /** Whether the factors are those of the present matrix with shared fronts. */
  private factored: bool = false;

  constructor(
    readonly grid: Grid,
    readonly boundary: Boundary,
    plan: StoragePlan,
    bodiesMove: bool,
  ) {
    const capacity = plan.pieces;
    const coefficients = new Coefficients();
    const mesh = new CutMesh(grid, boundary, capacity);
    const nodes = new Nodes(mesh);
    const surface = new Surface(mesh);
    const limiter = new Limiter(mesh, coefficients);
    const blocks = new Blocks(7 * capacity + boundary.bodies.length, 300 * capacity);
    const matrix = new FlowMatrix(mesh, blocks, coefficients, limiter);
    const factors = new Factorization(matrix, plan, bodiesMove);
    this.coefficients = coefficients;
    this.mesh = mesh;
    this.nodes = nodes;
    this.surface = surface;
    this.multiplier = new Multiplier(mesh, surface, coefficients);
    this.limiter = limiter;
    this.regions = new Regions(mesh, nodes, factors.tree.depth);
    this.matrix = matrix;
    this.factors = factors;
    this.substitution = new Substitution(factors);
    this.flow = allocate<f64>(grid.dofCount);
    this.source = allocate<f64>(grid.pressureStart);
    this.basis = new Basis(grid);
    this.ghost = new GhostPenalty(mesh, coefficients);
    this.wholeResidual = new WholeResidual(mesh, coefficients, limiter);
    this.cutResidual = new CutResidual(mesh, coefficients);
  }

  cut(): void {
    enterPhase(Phase.Cut);
    this.mesh.update();
    this.nodes.update();
    this.surface.update(this.coefficients.multiplierDegree > 0);
    this.regions.update();
    Meter.work += 1500.0 * f64(this.grid.plane);
    enterPhase(Phase.Other);
  }

  /** Needed after a cut, and after a change of the coefficients or of a body's matrix. */
  assemble(): void {
    enterPhase(Phase.Assemble);
    const blocks = this.matrix.blocks;
    blocks.clear();
    this.multiplier.assemble(blocks);
    this.ghost.assemble(blocks);
    for (let b = 0; b < this.boundary.bodies.length; b++) {
      const equations = this.boundary.bodies[b].equations;
      blocks.addScaled(3, -1, blocks.values.length, 1.0);
      for (let i = 0; i < 3; i++) for (let j = 0; j <= i; j++) blocks.values.push(equations[3 * i + j]);
      for (let k = 0; k < 3; k++) blocks.dofs.push(this.grid.bodyStart + 3 * b + k);
    }
    this.factored = false;
    enterPhase(Phase.Other);
  }

  /**
   * Factors the usual matrix unless that is at hand, or the one with convection's Jacobian at the present flow in all
   * the boxes that are made anew.
   */
  factor(jacobian: bool, anew: Anew): void {
    if (this.factored && !jacobian && anew == Anew.Moving) return;
    enterPhase(Phase.Factor);
    const matrix = this.matrix;
    matrix.prepare(jacobian ? this.flow : null);
    for (let k = 0; k < this.regions.all.length; k++) {
      const region = this.regions.all[k];
      if (!region.open) matrix.anchor(region.anchor);
    }
    if (jacobian) addBackflow(this.grid, this.nodes, this.coefficients.convection, this.flow, matrix.backflow, true);
    this.factors.factor(anew);
    this.factored = !jacobian;
    enterPhase(Phase.Other);
  }

  /** What the flow leaves unbalanced in the equation of each unknown; zero in all other entries. */
  residual(target: StaticArray<f64>): void {
    enterPhase(Phase.Convection);
    const grid = this.grid;
    clearArray(target, grid.dofCount);
    this.wholeResidual.add(this.flow, this.source, target);
    this.cutResidual.add(this.flow, this.source, target);
    this.multiplier.addResidual(this.flow, target);
    this.matrix.blocks.subtractProduct(this.flow, target);
    addBackflow(grid, this.nodes, this.coefficients.convection, this.flow, target, false);
    // Only skew-symmetric convection has an energy to keep bounded; the paper's form goes without.
    if (this.coefficients.convection * this.coefficients.skew > 0.0) {
      addLeakDrag(grid, this.boundary, this.surface, this.basis, this.coefficients.convection, this.flow, target);
    }
    for (let k = 0; k < 3 * this.boundary.bodies.length; k++) {
      target[grid.bodyStart + k] += this.boundary.bodies[k / 3].equations[9 + (k % 3)];
    }
    grid.fold(target);
    grid.clearPrescribed(target);
    this.regions.balance(target);
    enterPhase(Phase.Other);
  }
}
