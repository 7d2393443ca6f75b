import { ok } from "node:assert";
import { loadSolver } from "../../src/node/index.ts";
import { atLeast, type Benchmark } from "../benchmark.ts";
import { manufactured, withoutNorms } from "../measure/scenes.ts";
import { solve } from "../measure/solving.ts";
import { interleave, median, warmUp } from "../measure/timing.ts";
import { mesh, race, small } from "../report/words.ts";

/** Far above the error of either method, and far below that of a failed solve. */
const MOST_ERROR = 1e-3;
/** One of our solves is too short to stand for the seconds that GetFEM takes. */
const SOLVES_A_ROUND = 5;

export const stokes: Benchmark = {
  name: "stokes",
  async run({ quick, shortRounds }, { getfem }) {
    const cells = quick ? 20 : 80;
    const error = solve(manufactured(cells)).result.errors?.velocityL2 ?? Number.NaN;
    ok(error < MOST_ERROR, `Our velocity's error is ${error}.`);
    const scene = withoutNorms(manufactured(cells));
    const solver = loadSolver();
    warmUp(() => solve(scene, { solver }));
    let peerError = 0;
    const [ours, warm, peer] = await interleave(shortRounds, [
      () => median(Array.from({ length: SOLVES_A_ROUND }, () => solve(scene).ms)),
      () => median(Array.from({ length: SOLVES_A_ROUND }, () => solve(scene, { solver }).ms)),
      getfem &&
        (() => {
          const { velocityL2, seconds } = getfem<{ velocityL2: number }>("stokes", "--cells", String(cells));
          ok(velocityL2 < MOST_ERROR, `GetFEM's velocity's error is ${velocityL2}.`);
          peerError = velocityL2;
          return 1000 * seconds;
        }),
    ]);
    return {
      rows: [
        race(`Steady Stokes on ${mesh([cells, cells])}, nothing reused`, ours, "GetFEM", peer, atLeast(40, 80)),
        race("The same in memory that an earlier solve has used, as a server's", warm, "GetFEM", peer),
      ],
      note: `${shortRounds} rounds, each with ${SOLVES_A_ROUND} solves of ours. The relative L² error of the velocity,
        whose computation is not timed, is ${small(error)}${getfem ? `; GetFEM's is ${small(peerError)}` : ""}.`,
    };
  },
};
