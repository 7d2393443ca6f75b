import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.ts";
import { cutwater } from "../support/command.ts";
import { doomed, shearedDisc } from "../support/scenes.ts";

const sweep = (scene: object, vary: string, ...args: string[]) =>
  cutwater(["sweep", "-", "--vary", vary, ...args], { input: JSON.stringify(scene) });
const lines = (text: string) => text.trim().split(/\r?\n/);

describe.concurrent("cutwater sweep", () => {
  it("gives each value's own result, in order, whatever the number of threads", async () => {
    const vary = "fluid.viscosity=0.1:0.7:0.1";
    const [three, one] = await Promise.all(
      ["3", "1"].map((jobs) => sweep(shearedDisc, vary, "--json", "--jobs", jobs)),
    );
    const results = lines(three.stdout).map((line) => JSON.parse(line));
    expect(three.code).toBe(0);
    expect(results.map(({ value }) => value)).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]);
    // A Stokes force is proportional to the viscosity.
    const [drag] = (await solve(shearedDisc)).bodies[0].force;
    for (const { value, bodies } of results) expect(bodies[0].force[0] / value).toBeCloseTo(drag, 8);
    expect(one.stdout).toBe(three.stdout);
  });

  it("loses no value to one that is invalid or fails", async () => {
    const { code, stdout, stderr } = await sweep(doomed, "time.end=-1,0.3,0.02", "--json");
    const [invalid, failed, done] = lines(stdout).map((line) => JSON.parse(line));
    expect(code).toBe(1);
    expect(invalid).toMatchObject({ value: -1, failure: { code: "invalid-input" } });
    expect(failed.failure.time).toBe(failed.history.at(-1).time);
    expect([done.failure, done.history.length]).toEqual([undefined, 2]);
    expect(stderr).toContain("2 of 3 values failed");
  });

  it("reports a mistyped path once", async () => {
    const { code, stdout, stderr } = await sweep(shearedDisc, "bodies.0.postion.0=0.5:0.7:0.01");
    expect([code, stdout, lines(stderr).length]).toEqual([2, "", 1]);
    expect(stderr).toContain('"position"');
  });

  it("prints the same forces as a table and as CSV", async () => {
    const vary = "fluid.viscosity=1,-1";
    const [table, csv] = await Promise.all([sweep(shearedDisc, vary), sweep(shearedDisc, vary, "--csv")]);
    const [drag] = (await solve(shearedDisc)).bodies[0].force;
    const [header, good, bad] = lines(csv.stdout).map((line) => line.split(","));
    expect(Number(good[header.indexOf("body0_force_x")])).toBe(drag);
    expect(bad[header.indexOf("body0_force_x")]).toBe("");
    expect(lines(table.stdout).map((line) => line.split(/ {2,}/).slice(0, 2))).toEqual([
      ["value", "force x"],
      ["1", String(Number(drag.toPrecision(6)))],
      ["-1", "failed"],
    ]);
  });
});
