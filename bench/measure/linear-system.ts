/** A sparse system with its unknowns numbered from 0. */
export interface LinearSystem {
  /** Row, column and value of each term; equal places add up. */
  readonly terms: Float64Array;
  readonly rhs: Float64Array;
  /** Where the solver's vectors keep each unknown. */
  readonly dofs: readonly number[];
}

function multiply(terms: Float64Array, x: Float64Array): Float64Array {
  const product = new Float64Array(x.length);
  for (let k = 0; k < terms.length; k += 3) product[terms[k]] += terms[k + 2] * x[terms[k + 1]];
  return product;
}

/** From terms in the solver's numbering, which has gaps. The solution is rough, so that every front matters. */
export function linearSystem(exported: Float64Array): LinearSystem {
  const used = new Set<number>();
  for (let k = 0; k < exported.length; k += 3) used.add(exported[k]);
  const dofs = [...used].sort((a, b) => a - b);
  const numbers = new Map(dofs.map((dof, index) => [dof, index]));
  const terms = exported.map((value, k) => (k % 3 === 2 ? value : (numbers.get(value) ?? Number.NaN)));
  const solution = Float64Array.from(dofs, (_, k) => Math.sin(1 + k * k));
  return { terms, rhs: multiply(terms, solution), dofs };
}

/** ‖b − Ax‖ / ‖b‖ */
export function relativeResidual({ terms, rhs }: LinearSystem, x: Float64Array): number {
  const norm = (values: Float64Array): number => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  const product = multiply(terms, x);
  return norm(rhs.map((value, k) => value - product[k])) / norm(rhs);
}
