import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { atLeast, atMost, verdict } from "../../bench/benchmark.ts";
import { linearSystem, relativeResidual } from "../../bench/measure/linear-system.ts";
import { cheapest, settled } from "../../bench/measure/solving.ts";
import { interleave } from "../../bench/measure/timing.ts";
import { withFigures } from "../../bench/report/page.ts";
import { race } from "../../bench/report/words.ts";

it("judges a figure in the sense of its target", () => {
  const faster = (peerMs) => verdict(race("", 10, "peer", peerMs, atLeast(80, 150)));
  expect([799, 800, 1500, undefined, Number.NaN].map(faster)).toEqual([
    "missed",
    "bar met",
    "aim met",
    "no peer",
    "missed",
  ]);
  const smaller = (figure) => verdict({ work: "", ours: "", unit: " MB", figure, target: atMost(48, 24) });
  expect([49, 48, 24].map(smaller)).toEqual(["missed", "bar met", "aim met"]);
});

it("lets contestants take turns, and gives their medians", async () => {
  const order = [];
  const contestant = (name, times) => (round) => {
    order.push(name);
    return times[round];
  };
  const medians = await interleave(4, [contestant("a", [900, 10, 2, 4]), undefined, contestant("b", [1, 1, 1, 9])]);
  expect(medians).toEqual([7, undefined, 1]);
  expect(order.join("")).toBe("abababab");
});

it("tells a mesh that is accurate by luck from one that has settled", () => {
  const ladder = [false, true, false, true, true].map((accurate, work) => ({ accurate, work }));
  const accurate = (rung) => rung.accurate;
  expect(cheapest(ladder.filter(accurate))?.work).toBe(1);
  expect(cheapest(settled(ladder, accurate, (a, b) => a.work >= b.work))?.work).toBe(3);
});

it("numbers an exported matrix without gaps, and adds its equal places", () => {
  const system = linearSystem(Float64Array.of(7, 7, 1, 3, 3, 4, 7, 7, 1, 3, 7, 1));
  expect(system.dofs).toEqual([3, 7]);
  const second = system.rhs[1] / 2;
  expect(relativeResidual(system, Float64Array.of((system.rhs[0] - second) / 4, second))).toBeLessThan(1e-15);
  expect(relativeResidual(system, new Float64Array(2))).toBe(1);
});

it("rewrites the figures of docs/performance.md, and nothing else", () => {
  const page = readFileSync(new URL("../../docs/performance.md", import.meta.url), "utf8");
  const written = withFigures(withFigures(page, "stale"), "$& fresh");
  expect(written).toBe(withFigures(page, "$& fresh"));
  expect(written).toMatch(/^# Performance\n.*\n\$& fresh\n.*\n## Method\n/s);
  expect(() => withFigures("# Performance", "")).toThrow("no place for figures");
});
