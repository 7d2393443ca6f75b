import { atMost, type Benchmark } from "../benchmark.ts";
import { FALL, fall } from "../measure/scenes.ts";
import { type Solved, solve } from "../measure/solving.ts";
import { interleave, warmUp } from "../measure/timing.ts";
import { wholeFall } from "../measure/whole-fall.ts";
import { digits, duration, megabytes, mesh } from "../report/words.ts";

const TENFOLD = [126, 316];

export const memory: Benchmark = {
  name: "memory",
  run(effort) {
    const { bytes, result } = wholeFall(effort);
    const work = "Peak WASM memory of the falling ellipse";
    return {
      rows: [{ work, ours: megabytes(bytes), figure: bytes / 1e6, unit: " MB", target: atMost(48, 24) }],
      note: `The size of a new instance's memory after all ${result.stats.steps} steps on ${mesh(result.stats.cells)}
        cells, with a frame read at each. 1 MB is 10⁶ bytes.`,
    };
  },
};

export const scale: Benchmark = {
  name: "scale",
  async run({ largeSteps: steps, longRounds }) {
    warmUp(() => solve(FALL, { steps: 5 }));
    const runs: Solved[] = [];
    const [usualMs, largeMs] = await interleave(
      longRounds,
      [FALL, fall(TENFOLD)].map((scene, index) => () => {
        runs[index] = solve(scene, { steps });
        return runs[index].ms / steps;
      }),
    );
    const [usual, large] = runs;
    const usualMesh = mesh(usual.result.stats.cells);
    return {
      rows: [
        {
          work: `A step on ${mesh(TENFOLD)} cells: time`,
          ours: duration(largeMs),
          against: `${usualMesh}, ${duration(usualMs)}`,
          figure: largeMs / usualMs,
          unit: "×",
          target: atMost(25, 15),
        },
        {
          work: "The same: memory",
          ours: megabytes(large.bytes),
          against: `${usualMesh}, ${megabytes(usual.bytes)}`,
          figure: large.bytes / usual.bytes,
          unit: "×",
          target: atMost(14, 11),
        },
      ],
      note: `${digits(large.result.stats.unknowns, 7)} unknowns against ${digits(usual.result.stats.unknowns, 7)}, both
        over steps 1 to ${steps} with the start, in ${longRounds} rounds.`,
    };
  },
};
