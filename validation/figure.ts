/** One row of the report, ready to print. Every comparison below is false for NaN. */
export interface Figure {
  readonly label: string;
  readonly reference: string;
  readonly ours: string;
  readonly error: string;
  /** Empty for a figure that is only reported. */
  readonly bar: string;
  readonly passed: boolean;
}

export type Format = (value: number) => string;

export function digits(value: number, count = 6): string {
  const rounded = Number(value.toPrecision(count));
  const tiny = rounded !== 0 && Math.abs(rounded) < 1e-3;
  return tiny || Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded);
}

export const brief: Format = (value) => digits(value, 3);
export const percent: Format = (fraction) =>
  fraction > 0 && fraction < 1e-5 ? "< 0.001%" : `${digits(100 * fraction, 2)}%`;

const BLANK = { reference: "", error: "", bar: "", passed: true };

export function withinFraction(label: string, ours: number, reference: number, fraction: number): Figure {
  return compared(label, ours, reference, Math.abs(ours / reference - 1), fraction, percent);
}

export function withinDistance(label: string, ours: number, reference: number, distance: number): Figure {
  return compared(label, ours, reference, Math.abs(ours - reference), distance, (value) => digits(value, 2));
}

function compared(label: string, ours: number, reference: number, error: number, bar: number, format: Format): Figure {
  return {
    label,
    reference: digits(reference),
    ours: digits(ours),
    error: format(error),
    bar: `≤ ${format(bar)}`,
    passed: error <= bar,
  };
}

export function atMost(label: string, ours: number, limit: number, format = brief): Figure {
  return { ...BLANK, label, ours: format(ours), bar: `≤ ${format(limit)}`, passed: ours <= limit };
}

export function atLeast(label: string, ours: number, limit: number, format = brief): Figure {
  return { ...BLANK, label, ours: format(ours), bar: `≥ ${format(limit)}`, passed: ours >= limit };
}

export function holds(label: string, passed: boolean): Figure {
  return { ...BLANK, label, ours: passed ? "yes" : "no", bar: "yes", passed };
}

export function reported(label: string, ours: number, format: Format = digits): Figure {
  return { ...BLANK, label, ours: format(ours) };
}
