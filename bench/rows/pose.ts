import { ok } from "node:assert";
import type { BodyResult } from "../../src/solver/index.ts";
import type { Benchmark, Row } from "../benchmark.ts";
import { FALL, FALL_STEPS, fall } from "../measure/scenes.ts";
import { cheapest, settled, solve, trial } from "../measure/solving.ts";
import { interleave, warmUp } from "../measure/timing.ts";
import { wholeFall } from "../measure/whole-fall.ts";
import { digits, mesh, percent, race } from "../report/words.ts";
import { peerStepMs } from "./step.ts";

const TOLERANCE = 5e-3;
const ACROSS = [8, 10, 12, 14, 16, 20];
const STEP_COUNTS = [10, 14, 20, 28, 40, 56, 80];

interface Candidate {
  readonly cells: readonly number[];
  readonly steps: number;
  readonly work: number;
  /** As a fraction of the fall. */
  readonly error: number;
}

/** The farthest that a point of the body's surface lies from where the reference has it. */
function poseDistance(reference: BodyResult, body: BodyResult): number {
  const turn = body.angle - reference.angle;
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const distances = reference.surface.map(({ position: [x, y] }) => {
    const [dx, dy] = [x - reference.position[0], y - reference.position[1]];
    return Math.hypot(body.position[0] + cos * dx - sin * dy - x, body.position[1] + sin * dx + cos * dy - y);
  });
  return Math.max(...distances);
}

const describe = ({ cells, steps }: Candidate): string => `${mesh(cells)} in ${steps} steps`;

export const pose: Benchmark = {
  name: "pose",
  async run(effort, peers) {
    const whole = wholeFall(effort);
    const [reference] = whole.result.bodies;
    const drop = solve(FALL, { steps: 0 }).result.bodies[0].position[1] - reference.position[1];
    const [across, stepCounts] = effort.quick
      ? [
          [12, 16],
          [14, 28, 40],
        ]
      : [ACROSS, STEP_COUNTS];
    const candidates = across.flatMap((nx) =>
      stepCounts.map((steps): Candidate => {
        const cells = [nx, 2.5 * nx];
        return {
          cells,
          steps,
          ...trial(fall(cells, steps), ({ bodies }) => poseDistance(reference, bodies[0]) / drop),
        };
      }),
    );
    const accurate = ({ error }: Candidate): boolean => error <= TOLERANCE;
    const first = cheapest(candidates.filter(accurate));
    const safe = cheapest(settled(candidates, accurate, (a, b) => a.cells[0] >= b.cells[0] && a.steps >= b.steps));
    ok(first, "No mesh and step that was tried ends within 0.5% of the fall.");

    const chosen = safe && safe !== first ? [first, safe] : [first];
    const tasks = chosen.map((one) => () => solve(fall(one.cells, one.steps)).ms);
    warmUp(tasks[0]);
    const times = await interleave(effort.shortRounds, tasks);
    await peers.fall?.advanceTo(effort.peerSteps);
    const peerMs = peers.fall && FALL_STEPS * peerStepMs(peers.fall.steps);
    const row = (work: string, ms: number): Row => race(work, ms, "GetFEM, estimated", peerMs);
    const { cells, steps } = whole.result.stats;
    return {
      rows: [
        row(`The final pose within 0.5% of the fall: ${describe(first)}`, times[0]),
        ...chosen.slice(1).map((one) => row(`The same, and all finer too: ${describe(one)}`, times[1])),
        row(`The whole fall: ${mesh(cells)} in ${steps} steps`, whole.ms),
      ],
      note: `The whole fall, timed once, drops ${digits(drop, 4)} and gives the reference pose. Of ${candidates.length}
        pairs of mesh and step, the cheapest that gets there is off by ${percent(first.error)} of that drop.
        ${safe ? `All at least as fine as ${describe(safe)} stay within 0.5%.` : "The finest is not within 0.5%."}
        ${peers.fall ? `GetFEM's time is ${FALL_STEPS} times its mean over steps 1 to ${effort.peerSteps}.` : ""}`,
    };
  },
};
