import type { Figure } from "../figure.ts";

export const HEADINGS = ["Quantity", "Reference", "Ours", "Error", "Bar", "Met"];

export function row({ label, reference, ours, error, bar, passed }: Figure): string[] {
  return [label, reference, ours, error, bar, passed ? bar && "✓" : "MISS"];
}
