import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { concat, toBase64, viewOf } from "../../src/formats/bytes.ts";
import { decodeFrame, encodeFrame, FIELDS, frameTime } from "../../src/formats/index.ts";
import { errorOverRange, sampleFrame } from "./samples.ts";

const frame = sampleFrame();

describe("a frame", () => {
  it("keeps any field within half a step, at any scale and any bits", () => {
    const values = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 35, maxLength: 35 });
    fc.assert(
      fc.property(values, fc.integer({ min: -25, max: 25 }), fc.integer({ min: 4, max: 24 }), (unit, power, bits) => {
        const pressure = Float32Array.from(unit, (value) => value * 10 ** power);
        const decoded = decodeFrame(encodeFrame({ ...frame, pressure }, { bits })).pressure as Float32Array;
        const halfStep = (Math.max(...pressure) - Math.min(...pressure)) / (2 ** bits - 1) / 2;
        pressure.forEach((value, i) => {
          const rounding = 2 ** -24 * Math.abs(decoded[i]) + 2 ** -149;
          expect(Math.abs(decoded[i] - value)).toBeLessThanOrEqual(halfStep * (1 + 1e-6) + rounding);
        });
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it("holds velocity and pressure by default, within 0.025% of their ranges", () => {
    const decoded = decodeFrame(encodeFrame(frame));
    for (const name of ["velocityX", "velocityY", "pressure"] as const) {
      expect(errorOverRange(frame[name], decoded[name])).toBeLessThan(2.5e-4);
    }
    expect(Object.keys(decoded)).not.toContain("nodes");
    expect(decoded.bodies[0].surface).toEqual([]);
  });

  it("keeps the time, the bodies, the kinds and a flat field exact", () => {
    const flat = new Float32Array(frame.pressure.length).fill(0.1);
    const bytes = encodeFrame({ ...frame, pressure: flat }, { fields: FIELDS, bits: 4 });
    const { nodes, triangles, pressure, time, bodies } = decodeFrame(toBase64(bytes));
    expect([nodes, triangles, pressure, time, frameTime(bytes)]).toEqual([
      frame.nodes,
      frame.triangles,
      flat,
      0.25,
      0.25,
    ]);
    expect({ ...bodies[0], surface: [] }).toEqual({ ...frame.bodies[0], surface: [] });
  });

  it("says which way the diagonals run", () => {
    expect(decodeFrame(encodeFrame({ ...frame, alternating: true })).alternating).toBe(true);
    expect(decodeFrame(encodeFrame(frame))).not.toHaveProperty("alternating");
  });

  it("carries the surface of each body that has one", () => {
    const bodies = [{ ...frame.bodies[0], surface: [], retired: true as const }, frame.bodies[0]];
    const decoded = decodeFrame(encodeFrame({ ...frame, bodies }, { fields: ["surface"] }));
    expect(decoded.pressure).toBeUndefined();
    expect(decoded.bodies[0]).toEqual(bodies[0]);
    const numbers = (point: object) => Object.values(point).flat();
    expect(decoded.bodies[1].surface.flatMap(numbers)).toEqual(
      bodies[1].surface.flatMap(numbers).map((value) => expect.closeTo(value, 3)),
    );
  });

  it("refuses to hide a NaN, or to use bits that it does not have", () => {
    expect(() => encodeFrame({ ...frame, pressure: frame.pressure.with(7, Number.NaN) })).toThrow("not finite");
    expect(() => encodeFrame(frame, { bits: 25 })).toThrow("bits");
  });

  it("does not inflate a bomb, whatever length it claims", () => {
    const bomb = concat([encodeFrame(frame).subarray(0, 20), deflateSync(new Uint8Array(2 ** 24))]);
    expect(() => decodeFrame(bomb)).toThrow("does not decompress");
    viewOf(bomb).setUint32(16, 2 ** 24, true);
    expect(() => decodeFrame(bomb, { maxBytes: 1e6 })).toThrow("over the limit of 1000000");
  });

  it("of a later version asks for an update", () => {
    expect(() => decodeFrame(encodeFrame(frame).with(4, 2))).toThrow(/version 2.*Update Cutwater/);
  });
});
