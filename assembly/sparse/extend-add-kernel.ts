import { V } from "../support/lanes";
import { addressOf, rowStart } from "./tiles";

/**
 * Adds one half of a child's update to its parent. The child's row k is the parent's row `place[k]`, which starts at
 * `starts[k]`. A place below zero is dropped. An entry that lands above the parent's diagonal goes, transposed, to `mirror`. The first `paired` rows move two at a time.
 */
export function extendAdd(
  border: i32,
  paired: i32,
  update: StaticArray<f64>,
  target: StaticArray<f64>,
  mirror: StaticArray<f64>,
  place: StaticArray<i32>,
  starts: StaticArray<i32>,
): void {
  const direct = changetype<usize>(target);
  const mirrored = changetype<usize>(mirror);
  for (let i = 0; i < paired; i += 2) {
    const row = place[i];
    if (row < 0) continue;
    const along = direct + (usize(starts[i]) << 3);
    const down = mirrored + (usize(row) << 5);
    let source = addressOf(update, rowStart(i));
    for (let j = 0; j <= i; j += 2, source += 64) {
      const first = v128.load(source, 0);
      const second = v128.load(source, 32);
      const column = place[j];
      if (column < 0) continue;
      if (column <= row) addColumns(along + (usize(column) << 5), first, second);
      else addColumns(down + (usize(starts[j]) << 3), V.firsts(first, second), V.seconds(first, second));
    }
  }
  for (let i = paired; i < border; i++) {
    const row = place[i];
    if (row < 0) continue;
    const along = direct + (usize(starts[i]) << 3);
    const down = mirrored + (usize(row) << 5);
    let source = addressOf(update, rowStart(i));
    for (let j = 0; j <= i; j++, source += 32) {
      const column = place[j];
      if (column < 0) continue;
      const at = column <= row ? along + (usize(column) << 5) : down + (usize(starts[j]) << 3);
      store<f64>(at, load<f64>(at) + load<f64>(source));
    }
  }
}

function addColumns(at: usize, first: v128, second: v128): void {
  v128.store(at, V.add(v128.load(at, 0), first), 0);
  v128.store(at, V.add(v128.load(at, 32), second), 32);
}
