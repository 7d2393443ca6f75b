import Flatbush from "flatbush";
import type { Budget } from "./budget.ts";
import type { Box } from "./cubic.ts";

/** Finds the boxes that come within `margin` of another. */
export type BoxSearch = (box: Box, margin: number) => number[];

export function indexBoxes(boxes: readonly Box[], budget: Budget): BoxSearch {
  if (boxes.length === 0) return () => [];
  const tree = new Flatbush(boxes.length);
  for (const { left, bottom, right, top } of boxes) tree.add(left, bottom, right, top);
  tree.finish();
  return ({ left, bottom, right, top }, margin) => {
    const found = tree.search(left - margin, bottom - margin, right + margin, top + margin);
    budget.spend(20 + found.length);
    return found;
  };
}
