import { ok } from "node:assert";
import type { Result } from "../../src/solver/index.ts";
import { CYLINDER_STEADY, STEADY_FORCE_SCALE } from "../../validation/references.ts";
import { atLeast, type Benchmark } from "../benchmark.ts";
import { cylinder as scene } from "../measure/scenes.ts";
import { cheapest, settled, solve, trial } from "../measure/solving.ts";
import { interleave, warmUp } from "../measure/timing.ts";
import { mesh, percent, race } from "../report/words.ts";

const TOLERANCE = 1e-3;

/** Every number of cells across the channel from 10 to the example's 41, with cells as square as they can be. */
const LADDER = Array.from({ length: 32 }, (_, k) => [Math.round(((10 + k) * 2.2) / 0.41), 10 + k]);

const dragError = (drag: number): number => Math.abs(drag / CYLINDER_STEADY.drag - 1);
const errorOf = ({ bodies }: Result): number => dragError(bodies[0].force[0] / STEADY_FORCE_SCALE);

function timeOn(cells: readonly number[]): number {
  const { result, ms } = solve(scene(cells));
  ok(errorOf(result) <= TOLERANCE, `Our drag on ${mesh(cells)} is off by ${percent(errorOf(result))}.`);
  return ms;
}

export const cylinder: Benchmark = {
  name: "cylinder",
  async run({ quick, shortRounds }, { freefem }) {
    const ladder = quick ? LADDER.slice(6, 14) : LADDER;
    const rungs = ladder.map((cells) => ({ cells, ...trial(scene(cells), errorOf) }));
    const accurate = ({ error }: { error: number }): boolean => error <= TOLERANCE;
    const first = cheapest(rungs.filter(accurate));
    const safe = cheapest(settled(rungs, accurate, (a, b) => a.cells[1] >= b.cells[1]));
    ok(first, "No mesh of the ladder has the drag within 0.1%.");
    warmUp(() => timeOn(first.cells));

    let peerError = 0;
    const [ours, oursSafe, peer] = await interleave(shortRounds, [
      () => timeOn(first.cells),
      safe && safe !== first ? () => timeOn(safe.cells) : undefined,
      freefem &&
        (() => {
          const { drag, seconds } = freefem<{ drag: number }>("cylinder.edp", "8");
          peerError = dragError(drag);
          ok(peerError <= TOLERANCE, `FreeFEM's drag is off by ${percent(peerError)}.`);
          return 1000 * seconds;
        }),
    ]);
    const finer = safe
      ? `All from ${mesh(safe.cells)} on stay within 0.1%.`
      : "The finest is not within 0.1%, so that mesh passes by luck.";
    return {
      rows: [
        race(`Case 2D-1 to a drag within 0.1%, on ${mesh(first.cells)}`, ours, "FreeFEM", peer, atLeast(3, 10)),
        ...(safe && oursSafe
          ? [race(`The same on ${mesh(safe.cells)}, from which all finer stay within`, oursSafe, "FreeFEM", peer)]
          : []),
      ],
      note: `${shortRounds} rounds. Of ${ladder.length} meshes from ${mesh(ladder[0])} to
        ${mesh(ladder[ladder.length - 1])}, the cheapest that gets there is ${mesh(first.cells)}, off by
        ${percent(first.error)}. ${finer} ${freefem ? `FreeFEM (\`cylinder.edp 8\`) is off by ${percent(peerError)}.` : ""}`,
    };
  },
};
