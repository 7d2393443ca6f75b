/** Arithmetic on two doubles at once, in names short enough for formulas. */
// biome-ignore lint/complexity/noStaticOnlyClass: only methods can be marked for inlining and still be linted
export class V {
  @inline static of(value: f64): v128 {
    return f64x2.splat(value);
  }

  @inline static add(a: v128, b: v128): v128 {
    return f64x2.add(a, b);
  }

  @inline static sub(a: v128, b: v128): v128 {
    return f64x2.sub(a, b);
  }

  @inline static mul(a: v128, b: v128): v128 {
    return f64x2.mul(a, b);
  }

  @inline static twice(a: v128): v128 {
    return f64x2.add(a, a);
  }

  @inline static sum3(a: v128, b: v128, c: v128): v128 {
    return f64x2.add(f64x2.add(a, b), c);
  }

  /** a + b·c */
  @inline static plus(a: v128, b: v128, c: v128): v128 {
    return f64x2.add(a, f64x2.mul(b, c));
  }

  /** a − b·c */
  @inline static minus(a: v128, b: v128, c: v128): v128 {
    return f64x2.sub(a, f64x2.mul(b, c));
  }

  /** a·b + c·d */
  @inline static dot(a: v128, b: v128, c: v128, d: v128): v128 {
    return f64x2.add(f64x2.mul(a, b), f64x2.mul(c, d));
  }

  @inline static sum(a: v128): f64 {
    return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
  }

  /** The first lane of each. */
  @inline static firsts(a: v128, b: v128): v128 {
    return v128.shuffle<f64>(a, b, 0, 2);
  }

  /** The second lane of each. */
  @inline static seconds(a: v128, b: v128): v128 {
    return v128.shuffle<f64>(a, b, 1, 3);
  }

  /** The first lane of `a` and the second of `b`. */
  @inline static diagonal(a: v128, b: v128): v128 {
    return v128.shuffle<f64>(a, b, 0, 3);
  }

  @inline static swapped(a: v128): v128 {
    return v128.shuffle<f64>(a, a, 1, 0);
  }

  @inline static load(array: StaticArray<f64>, index: i32): v128 {
    assert(index >= 0 && index + 1 < array.length);
    return v128.load(changetype<usize>(array) + (usize(index) << 3));
  }

  @inline static store(array: StaticArray<f64>, index: i32, value: v128): void {
    assert(index >= 0 && index + 1 < array.length);
    v128.store(changetype<usize>(array) + (usize(index) << 3), value);
  }

  @inline static addTo(array: StaticArray<f64>, index: i32, value: v128): void {
    V.store(array, index, f64x2.add(V.load(array, index), value));
  }
}
