import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { frameToVtu } from "../../src/exports/vtu.ts";
import { simulate, TriangleKind } from "../../src/index.ts";
import { describeWithPython } from "../support/needs.ts";
import { shearedDisc } from "../support/scenes.ts";
import { scratchFolder } from "../support/scratch.ts";

const file = join(scratchFolder(), "flow.vtu");

describeWithPython("a VTU file in meshio", ["meshio"], (python) => {
  it.each(["robust", "paper"] as const)(
    "holds the solver's values at the right places, on the %s mesh",
    async (preset) => {
      // A vertex, and the midpoints of a level edge, an upright edge and two neighbouring diagonals, in half cells.
      const nodes = [
        [4, 18],
        [5, 18],
        [4, 19],
        [5, 19],
        [7, 19],
      ];
      const probes = nodes.map(([i, j]): [number, number] => [i / 24 - 0.125, j / 24]);
      const run = simulate({
        ...shearedDisc,
        domain: { ...shearedDisc.domain, origin: [-0.125, 0] },
        probes,
        method: { preset },
      });
      const frames = [];
      for await (const frame of run) frames.push(frame);
      writeFileSync(file, frameToVtu(frames[0]));
      const script = fileURLToPath(new URL("read-vtu.py", import.meta.url));
      const mesh = JSON.parse(execFileSync(python, [script, file], { encoding: "utf8" }));

      expect(mesh.velocity.map(([u]) => u)).toEqual([...frames[0].velocityX]);
      expect(mesh.TimeValue).toEqual([0]);
      expect(run.result?.probes).toHaveLength(5);
      for (const { at, velocity, pressure } of run.result?.probes ?? []) {
        const node = mesh.points.findIndex(([x, y]) => Math.hypot(x - at[0], y - at[1]) < 1e-12);
        expect(mesh.velocity[node]).toEqual([...velocity, 0].map((value) => expect.closeTo(value, 6)));
        expect(mesh.pressure[node]).toBeCloseTo(pressure, 5);
      }

      const depth = ([x, y]) => 0.2 - Math.hypot(x - 0.7, y - 0.45);
      expect(mesh.solid).toEqual(mesh.points.map((point) => Number(depth(point) > 0)));
      expect(mesh.triangle6).toHaveLength(2 * 18 * 12);
      mesh.triangle6.forEach((triangle, index) => {
        const [a, b, c, ...middles] = triangle.map((node) => mesh.points[node]);
        expect((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).toBeCloseTo(1 / 144, 12);
        const halfway = (p, q) => p.map((value, axis) => expect.closeTo((value + q[axis]) / 2, 12));
        expect(middles).toEqual([halfway(a, b), halfway(b, c), halfway(c, a)]);
        const inside = [a, b, c].filter((point) => depth(point) > 0).length;
        if (inside > 0) expect(mesh.triangle_kind[index]).toBe(inside === 3 ? TriangleKind.solid : TriangleKind.cut);
      });
    },
  );
});
