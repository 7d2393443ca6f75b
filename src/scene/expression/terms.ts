/** An expression as nested closures. A part without variables stays a number, which folds constants. */

export type Evaluate = (x: number, y: number, t: number) => number;
export type Term = number | Evaluate;

export function toFunction(term: Term): Evaluate {
  return typeof term === "number" ? () => term : term;
}

export function applyUnary(apply: (a: number) => number, a: Term): Term {
  return typeof a === "number" ? apply(a) : (x, y, t) => apply(a(x, y, t));
}

export function applyBinary(apply: (a: number, b: number) => number, a: Term, b: Term): Term {
  if (typeof a === "number" && typeof b === "number") return apply(a, b);
  const [f, g] = [toFunction(a), toFunction(b)];
  return (x, y, t) => apply(f(x, y, t), g(x, y, t));
}

// Each operator has closures of its own: a call to a shared one could not be inlined.

function add(a: Term, b: Term): Term {
  if (typeof a === "number") return typeof b === "number" ? a + b : (x, y, t) => a + b(x, y, t);
  return typeof b === "number" ? (x, y, t) => a(x, y, t) + b : (x, y, t) => a(x, y, t) + b(x, y, t);
}

function subtract(a: Term, b: Term): Term {
  if (typeof b === "number") return add(a, -b);
  return typeof a === "number" ? (x, y, t) => a - b(x, y, t) : (x, y, t) => a(x, y, t) - b(x, y, t);
}

export function multiply(a: Term, b: Term): Term {
  if (typeof a === "number") return typeof b === "number" ? a * b : (x, y, t) => a * b(x, y, t);
  return typeof b === "number" ? (x, y, t) => a(x, y, t) * b : (x, y, t) => a(x, y, t) * b(x, y, t);
}

function divide(a: Term, b: Term): Term {
  if (typeof a === "number") return typeof b === "number" ? a / b : (x, y, t) => a / b(x, y, t);
  return typeof b === "number" ? (x, y, t) => a(x, y, t) / b : (x, y, t) => a(x, y, t) / b(x, y, t);
}

function power(base: Term, exponent: Term): Term {
  if (typeof exponent !== "number" || !Number.isInteger(exponent) || Math.abs(exponent) > 64) {
    return applyBinary(Math.pow, base, exponent);
  }
  if (exponent < 0) return divide(1, power(base, -exponent));
  return typeof base === "number" ? wholePower(base, exponent) : (x, y, t) => wholePower(base(x, y, t), exponent);
}

function wholePower(base: number, exponent: number): number {
  let product = 1;
  for (let bits = exponent, square = base; bits > 0; bits >>= 1, square *= square) if (bits & 1) product *= square;
  return product;
}

export const OPERATORS: ReadonlyMap<string, (a: Term, b: Term) => Term> = new Map([
  ["+", add],
  ["-", subtract],
  ["*", multiply],
  ["/", divide],
  ["^", power],
]);
