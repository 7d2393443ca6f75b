import type { Effort } from "../benchmark.ts";
import { FALL, fall } from "./scenes.ts";
import { type Solved, solve } from "./solving.ts";
import { milliseconds, warmUp } from "./timing.ts";

let solved: Solved | undefined;

/** The fall to its end, solved once for all who ask. Its frames count towards its memory, but not its time. */
export function wholeFall({ quick }: Effort): Solved {
  if (solved) return solved;
  const scene = quick ? fall([20, 50], 110) : FALL;
  warmUp(() => solve(scene, { steps: 5 }));
  let reading = 0;
  const run = solve(scene, {
    afterStep(simulation) {
      reading += milliseconds(() => simulation.frame());
    },
  });
  solved = { ...run, ms: run.ms - reading };
  return solved;
}
