import { readFileSync } from "node:fs";
import type { BodyState, Result } from "../../src/solver/result.ts";
import type { Case, Family } from "../case.ts";
import { atLeast, atMost, holds, reported, withinDistance } from "../figure.ts";
import { fittedOrder, type Series, track } from "../measure/series.ts";
import { example } from "../scenes.ts";
import { solve } from "../solve.ts";

const END = 0.551;

/** With each coordinate's bar against GetFEM, and the default method's expected end with its bar. */
const POSE = [
  { label: "x", read: (body: BodyState) => body.position[0], peerBar: 0.01, end: 0.2058, endBar: 0.005 },
  { label: "y", read: (body: BodyState) => body.position[1], peerBar: 0.01, end: 0.863, endBar: 0.005 },
  { label: "angle", read: (body: BodyState) => body.angle, peerBar: 0.03, end: 2.039, endBar: 0.02 },
];

/** Rows of time, x, y, angle and more. */
export function peerTrajectory(): number[][] {
  const text = readFileSync(new URL("../../bench/peer/falling-ellipse.csv", import.meta.url), "utf8");
  return text
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
}

export function coarseFall(steps: number, end = END): Result {
  return solve(example("falling-ellipse", { "domain.cells": [20, 50], time: { step: end / steps, end } }));
}

/** For each number of steps but the last, how far the final position moves when that number is doubled. */
export function changesOnHalving(stepCounts: readonly number[], end: number): Series {
  const positions = stepCounts.map((steps) => coarseFall(steps, end).bodies[0].position);
  return positions
    .slice(1)
    .map(([x, y], run) => [end / stepCounts[run], Math.hypot(x - positions[run][0], y - positions[run][1])]);
}

const paper: Case = {
  name: "ellipse-paper",
  title: "The paper's scheme against GetFEM",
  method: `Example \`falling-ellipse\` with the \`paper\` preset, on 40×100 cells with steps of 0.001. The reference is
    the same scheme in GetFEM 5.4.2 (\`bench/peer/falling-ellipse.csv\`), compared at each of its 511 steps. The paper
    gives neither gravity nor the start position: 9.81 and (0.2, 2.1) are our choice.`,
  cost: 25,
  run() {
    const peer = peerTrajectory();
    const result = solve(example("falling-ellipse", { "method.preset": "paper" }));
    const { history } = result;
    return {
      figures: [
        holds(
          "The steps are at the same times",
          peer.every(([time], step) => Math.abs(history[step].time - time) < 1e-9),
        ),
        ...POSE.map(({ label, read, peerBar }, coordinate) => {
          const gaps = peer.map((row, step) => Math.abs(read(history[step].bodies[0]) - row[1 + coordinate]));
          return atMost(`Greatest difference in ${label}`, Math.max(...gaps), peerBar);
        }),
      ],
      notes: result.warnings.map(({ message }) => `> ${message}`),
      plot: {
        title: "The ellipse turns as it falls",
        x: { label: "Time" },
        y: { label: "Angle" },
        curves: [
          { label: "Cutwater, paper preset", points: track(result, ({ angle }) => angle) },
          {
            label: "GetFEM, every 15th step",
            points: peer.filter((_, step) => step % 15 === 0).map((row) => [row[0], row[3]]),
            style: "dots",
          },
        ],
      },
    };
  },
};

const robust: Case = {
  name: "ellipse-default",
  title: "The default method",
  method: `The same fall to t = ${END}. The reference is a separate numpy model of the default method, on 20×50 cells in
    110 steps. Full size is 40×100 cells in 551 steps.`,
  cost: 25,
  run() {
    const [coarse] = coarseFall(110).bodies;
    const [full] = solve(example("falling-ellipse")).bodies;
    return {
      figures: [
        ...POSE.map(({ label, read, end, endBar }) =>
          withinDistance(`Final ${label}, 20×50`, read(coarse), end, endBar),
        ),
        ...POSE.map(({ label, read }) => reported(`Final ${label}, full size`, read(full))),
      ],
    };
  },
};

const orderInTime: Case = {
  name: "order-in-time",
  title: "Order in time",
  method: `The fall on 20×50 cells, in 14, 28, 56, 112 and 224 steps. The order is fitted to the distances between the
    final positions of successive runs.`,
  cost: 6,
  run() {
    const changes = changesOnHalving([14, 28, 56, 112, 224], END);
    return {
      figures: [atLeast("Order of the final position", fittedOrder(changes), 1.8)],
      plot: {
        title: "Change of the final position when the step is halved",
        x: { label: "Step", log: true },
        y: { label: "Distance", log: true },
        curves: [
          { label: "Measured", points: changes, style: "line and dots" },
          {
            label: "Second order",
            points: changes.map(([step]) => [step, changes[0][1] * (step / changes[0][0]) ** 2]),
          },
        ],
      },
    };
  },
};

export const fallingEllipse: Family = { title: "Falling ellipse", cases: [paper, robust, orderInTime] };
