import { outOfMemory } from "./host";

const PAGE: f64 = 65536.0;
/** Room for the small objects that are made between two calls of `reserve`. */
const MARGIN: f64 = 4.0 * PAGE;
const ADDRESSABLE: f64 = 4.0e9;

let limit: f64 = ADDRESSABLE;
let peak: f64 = 0.0;

/** Forgets every object. The pages stay, for the next problem to use. */
export function resetMemory(limitBytes: f64): void {
  heap.reset();
  limit = min(limitBytes, ADDRESSABLE);
  peak = 0.0;
}

/** What a new instance would have grown to, so that the figure does not depend on earlier problems. */
export function peakBytes(): f64 {
  return peak;
}

/** Grows memory by just what the next `bytes` need; left to itself the runtime would double it. */
export function reserve(bytes: f64): void {
  const top = heap.alloc(0);
  heap.free(top);
  const pages = ceil((f64(top) + bytes + MARGIN) / PAGE);
  if (pages * PAGE > limit) outOfMemory(limit);
  const missing = i32(pages) - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) outOfMemory(f64(memory.size()) * PAGE);
  peak = max(peak, pages * PAGE);
}

/** A zeroed array that lives until the next reset. */
export function allocate<T>(length: i32): StaticArray<T> {
  reserve(f64(length) * f64(sizeof<T>()));
  return new StaticArray<T>(length);
}

export function copyArray<T>(target: StaticArray<T>, source: StaticArray<T>, length: i32): void {
  assert(length <= target.length && length <= source.length);
  memory.copy(changetype<usize>(target), changetype<usize>(source), usize(length) * sizeof<T>());
}

export function clearArray<T>(target: StaticArray<T>, length: i32): void {
  assert(length <= target.length);
  memory.fill(changetype<usize>(target), 0, usize(length) * sizeof<T>());
}

/** `array` if it is long enough, or else a new one with room to spare. The contents are not kept. */
export function atLeast<T>(array: StaticArray<T>, length: i32): StaticArray<T> {
  return array.length >= length ? array : allocate<T>(length + (length >> 1));
}
