import { Rule } from "../mesh/rules";
import { V } from "../support/lanes";
import { Linears, Nodal } from "./nodal";

/**
 * Three points of Radon's rule, each `near` one vertex and `far` from the other two in barycentric terms. At each, a
 * field is a part that all three have, plus a part from that vertex and the edge opposite it.
 */
class Orbit {
  vertices: v128 = V.of(0.0);
  edges: v128 = V.of(0.0);
  ownVertex: v128 = V.of(0.0);
  ownEdge: v128 = V.of(0.0);
  /** A linear field is (near − far)·(its value at the vertex + this·the sum at all three). */
  linear: v128 = V.of(0.0);
  /** The rule's weight, times that near − far. */
  weight: v128 = V.of(0.0);

  place(far: f64, weight: f64): void {
    const near = 1.0 - 2.0 * far;
    this.vertices = V.of(far * (2.0 * far - 1.0));
    this.edges = V.of(4.0 * far * near);
    this.ownVertex = V.of(near * (2.0 * near - 1.0) - far * (2.0 * far - 1.0));
    this.ownEdge = V.of(4.0 * far * (far - near));
    this.linear = V.of(far / (near - far));
    this.weight = V.of(weight * (near - far));
  }

  /** The field at the three points, times `mass` and the weight. */
  @inline interpolate(field: Nodal, points: Linears, mass: v128): void {
    const scale = V.mul(mass, this.weight);
    const vertex = V.mul(scale, this.ownVertex);
    const edge = V.mul(scale, this.ownEdge);
    const common = V.mul(scale, V.dot(this.vertices, field.vertices, this.edges, field.edges));
    points.a = V.add(common, V.dot(vertex, field.a, edge, field.bc));
    points.b = V.add(common, V.dot(vertex, field.b, edge, field.ca));
    points.c = V.add(common, V.dot(vertex, field.c, edge, field.ab));
  }

  /** sums −= Σ (u·byX + v·byY)·φ over the three points, at which `u` and `v` are given. */
  @inline subtractTransport(sums: Nodal, u: Linears, v: Linears, byX: Linears, byY: Linears): void {
    const commonX = V.mul(this.linear, byX.sum);
    const commonY = V.mul(this.linear, byY.sum);
    const a = V.dot(u.a, V.add(byX.a, commonX), v.a, V.add(byY.a, commonY));
    const b = V.dot(u.b, V.add(byX.b, commonX), v.b, V.add(byY.b, commonY));
    const c = V.dot(u.c, V.add(byX.c, commonX), v.c, V.add(byY.c, commonY));
    const total = V.sum3(a, b, c);
    const vertices = V.mul(this.vertices, total);
    const edges = V.mul(this.edges, total);
    const vertex = this.ownVertex;
    const edge = this.ownEdge;
    sums.a = V.sub(sums.a, V.plus(vertices, vertex, a));
    sums.b = V.sub(sums.b, V.plus(vertices, vertex, b));
    sums.c = V.sub(sums.c, V.plus(vertices, vertex, c));
    sums.ab = V.sub(sums.ab, V.plus(edges, edge, c));
    sums.bc = V.sub(sums.bc, V.plus(edges, edge, a));
    sums.ca = V.sub(sums.ca, V.plus(edges, edge, b));
  }
}

// At fixed addresses, like the scratch of `WholeResidual`.
const inner = changetype<Orbit>(memory.data(offsetof<Orbit>(), 16));
const outer = changetype<Orbit>(memory.data(offsetof<Orbit>(), 16));
const pointsU = changetype<Linears>(memory.data(offsetof<Linears>(), 16));
const pointsV = changetype<Linears>(memory.data(offsetof<Linears>(), 16));

/** The centroid's weight, 9/80, over the scales of the three sums that stand for values there. */
const CENTRE_WEIGHT = 9.0 / 80.0 / (9.0 * 3.0 * 9.0);

/** Convection in two whole triangles, by Radon's rule. Its symmetry saves half of the operations. */
// biome-ignore lint/complexity/noStaticOnlyClass: only methods can be marked for inlining and still be linted
export class WholeConvection {
  static prepare(radon: Rule): void {
    inner.place(radon.r[0], radon.weight[0]);
    outer.place(radon.r[3], radon.weight[3]);
  }

  /** sumsX −= ∫ (u·xx + v·xy)·φ and sumsY −= ∫ (u·yx + v·yy)·φ, with `mass` the density times a cell's area. */
  @inline static subtract(
    sumsX: Nodal,
    sumsY: Nodal,
    u: Nodal,
    v: Nodal,
    xx: Linears,
    xy: Linears,
    yx: Linears,
    yy: Linears,
    mass: v128,
  ): void {
    inner.interpolate(u, pointsU, mass);
    inner.interpolate(v, pointsV, mass);
    inner.subtractTransport(sumsX, pointsU, pointsV, xx, xy);
    inner.subtractTransport(sumsY, pointsU, pointsV, yx, yy);
    outer.interpolate(u, pointsU, mass);
    outer.interpolate(v, pointsV, mass);
    outer.subtractTransport(sumsX, pointsU, pointsV, xx, xy);
    outer.subtractTransport(sumsY, pointsU, pointsV, yx, yy);
    // At the centroid, the shape functions are −1/9 for a vertex and 4/9 for an edge.
    const scale = V.mul(mass, V.of(CENTRE_WEIGHT));
    const centreU = V.mul(scale, V.sub(V.twice(V.twice(u.edges)), u.vertices));
    const centreV = V.mul(scale, V.sub(V.twice(V.twice(v.edges)), v.vertices));
    WholeConvection.subtractAtCentre(sumsX, V.dot(centreU, xx.sum, centreV, xy.sum));
    WholeConvection.subtractAtCentre(sumsY, V.dot(centreU, yx.sum, centreV, yy.sum));
  }

  @inline private static subtractAtCentre(sums: Nodal, ninth: v128): void {
    const edge = V.twice(V.twice(ninth));
    sums.a = V.add(sums.a, ninth);
    sums.b = V.add(sums.b, ninth);
    sums.c = V.add(sums.c, ninth);
    sums.ab = V.sub(sums.ab, edge);
    sums.bc = V.sub(sums.bc, edge);
    sums.ca = V.sub(sums.ca, edge);
  }
}
