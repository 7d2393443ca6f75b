import type { BodyState, Result } from "../../src/solver/result.ts";
import type { Case, Family, Outcome } from "../case.ts";
import { atMost, type Figure, holds, percent, reported } from "../figure.ts";
import { deepestOverlap } from "../measure/overlap.ts";
import { after, ordinates, type Series } from "../measure/series.ts";
import { circle, meshLabel, type SceneData, uniform } from "../scenes.ts";
import { solve } from "../solve.ts";

const TUMBLING = { "domain.cells": [32, 96], time: { step: 0.005, end: 4 } };
const PILE_TIME = { step: 0.1, end: 40 };

/** The speed of the fastest centroid against time. */
export function fastestBody({ history }: Result): Series {
  return history.map(({ time, bodies }) => [time, Math.max(...bodies.map(({ velocity }) => Math.hypot(...velocity)))]);
}

/** The greatest speed in the last twentieth of a run, over the greatest in all of it. */
export function remainingSpeed(result: Result): number {
  const speeds = fastestBody(result);
  return Math.max(...ordinates(after(speeds, 0.95 * result.time))) / Math.max(...ordinates(speeds));
}

/** Two heavy discs above a shelf, in a shaft too narrow for them to pass each other or the shelf. */
export function shaft(step: number): SceneData {
  const disc = (x: number, y: number, density: number): SceneData => ({
    shape: circle(0.16),
    position: [x, y],
    motion: "free",
    density,
  });
  return {
    domain: { size: [0.6, 3], cells: [12, 60] },
    fluid: { viscosity: 0.01 },
    gravity: [0, -9.81],
    bodies: [
      { shape: { type: "rectangle", width: 0.3, height: 0.1 }, position: [0.3, 0.8] },
      disc(0.29, 1.7, 20),
      disc(0.32, 2.6, 1000),
    ],
    time: { step, end: 10 * step },
  };
}

export function keepsOrder({ history }: Result): boolean {
  const ascending = (bodies: readonly BodyState[]): boolean =>
    bodies.slice(1).every(({ position }, below) => position[1] > bodies[below].position[1]);
  return history.every(({ bodies }) => ascending(bodies));
}

function restFigures(scene: SceneData, result: Result): Figure[] {
  return [
    atMost("Deepest overlap, of a cell", deepestOverlap(scene, result), 0.01, percent),
    atMost("Speed at the end, of the greatest", remainingSpeed(result), 0.01, percent),
  ];
}

const tumbling: Case = {
  name: "tumbling",
  title: "Drafting, kissing, tumbling",
  method: `Example \`drafting-kissing-tumbling\`, on ${meshLabel(TUMBLING["domain.cells"])} with steps of ${TUMBLING.time.step}, to
    t = ${TUMBLING.time.end}. Here and below, overlap is measured at every step by separate code, from the shapes and the
    reported poses. The speed at the end is the greatest in the last twentieth of the run.`,
  cost: 60,
  run(): Outcome {
    const scene = uniform("drafting-kissing-tumbling", TUMBLING);
    const result = solve(scene);
    const offsets = result.history.map(({ bodies: [a, b] }) => [
      a.position[0] - b.position[0],
      a.position[1] - b.position[1],
    ]);
    const gaps = offsets.map(([dx, dy]) => Math.hypot(dx, dy) / 0.25 - 1);
    const kiss = gaps.findIndex((gap) => gap < 0.1);
    const height = (body: number): Series =>
      result.history.filter(({ time }) => time <= 1.2).map(({ time, bodies }) => [time, bodies[body].position[1]]);
    return {
      figures: [
        holds(
          "The discs come within a tenth of a diameter as they fall",
          kiss >= 0 && result.history[kiss].bodies[1].position[1] > 1,
        ),
        reported("Time at which they do", result.history[kiss]?.time ?? Number.NaN),
        holds(
          "They then tumble to lie side by side",
          offsets.slice(kiss).some(([dx, dy]) => Math.abs(dx) > Math.abs(dy)),
        ),
        ...restFigures(scene, result),
      ],
      plot: {
        title: "The upper disc catches the lower",
        x: { label: "Time" },
        y: { label: "Height" },
        curves: [
          { label: "Upper disc", points: height(0) },
          { label: "Lower disc", points: height(1) },
        ],
      },
    };
  },
};

const pile: Case = {
  name: "pile",
  title: "A pile of twelve shapes",
  method: `Example \`pile\`, on 36×60 cells with steps of ${PILE_TIME.step}, to t = ${PILE_TIME.end}. Contact has no friction, so
    the pile spreads slowly before it rests. It does so by small slides whose times are chaotic: moving one body by
    under a thousandth of the box gives last figures from 0.1% to 2%, and about 0.35% in the median.`,
  cost: 40,
  run() {
    const scene = uniform("pile", { time: PILE_TIME });
    const result = solve(scene);
    return {
      figures: restFigures(scene, result),
      plot: {
        title: "The pile comes to rest",
        x: { label: "Time" },
        y: { label: "Speed" },
        curves: [{ label: "Fastest body", points: fastestBody(result) }],
      },
    };
  },
};

const hugeSteps: Case = {
  name: "huge-steps",
  title: "Contact at huge steps",
  method: `Discs of density 20 and 1000 fall onto a thin shelf in a narrow shaft, in ten steps. The whole fall takes
    about 0.6, so at the longer steps free flight would carry them far through the floor.`,
  cost: 10,
  run: () => ({
    figures: [0.1, 1, 100].flatMap((step) => {
      const result = solve(shaft(step));
      return [
        atMost(`Step ${step}, deepest overlap, of a cell`, deepestOverlap(shaft(step), result), 0.01, percent),
        holds(`Step ${step}, nothing passes through`, keepsOrder(result)),
      ];
    }),
  }),
};

export const contact: Family = { title: "Contact", cases: [tumbling, pile, hugeSteps] };
