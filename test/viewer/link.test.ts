import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/errors.ts";
import { DEFAULT_VIEW } from "../../viewer/player/view.ts";
import { decodeLink, encodeLink, isLink } from "../../viewer/share/link.ts";

const released = readFileSync(new URL("fixtures/link-v1.txt", import.meta.url), "utf8").trim();
const linkOf = (text: string, length = text.length) => `v1.${length}.${deflateSync(text).toString("base64url")}`;

describe("a share link", () => {
  it("of version 1 still opens", () => {
    expect(decodeLink(released)).toEqual({
      scene: { title: "Schäfer–Turek", domain: { size: [2, 1] }, fluid: { viscosity: 0.01 }, time: { end: 2 } },
      view: { field: "vorticity", show: ["streamlines", "legend"], zoom: 2.5, centre: [0.25, 0.3] },
      time: 1.5,
    });
  });

  it("holds any scene, in characters that need no escaping", () => {
    const roundTrip = fc.property(fc.dictionary(fc.string({ unit: "grapheme" }), fc.jsonValue()), (scene) => {
      const link = encodeLink({ scene, view: DEFAULT_VIEW });
      expect(isLink(`#${link}`) && encodeURIComponent(link) === link).toBe(true);
      expect(JSON.stringify(decodeLink(link).scene)).toBe(JSON.stringify(scene));
    });
    fc.assert(roundTrip, { seed: 1 });
  });

  it("is refused, or unchanged, when it is cut or a character changes", () => {
    for (let at = 0; at < released.length; at++) {
      expect(() => decodeLink(released.slice(0, at))).toThrow(InputError);
      try {
        expect(decodeLink(`${released.slice(0, at)}A${released.slice(at + 1)}`)).toEqual(decodeLink(released));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }
  });

  it("is refused when it is a bomb, or from a later version", () => {
    const bomb = " ".repeat(20e6);
    expect(() => decodeLink(linkOf(bomb))).toThrow("too large");
    expect(() => decodeLink(linkOf(bomb, 1000))).toThrow("damaged");
    expect(() => decodeLink(released.replace("v1", "v2"))).toThrow("newer Cutwater");
    expect(() => encodeLink({ scene: { title: bomb }, view: DEFAULT_VIEW })).toThrow("too large for a link");
  });

  it("passes over a view that it does not know", () => {
    const view = { field: "<b>", show: ["mesh", "smoke"], zoom: "far", centre: [1] };
    expect(decodeLink(linkOf(JSON.stringify({ scene: {}, view }))).view).toEqual({
      field: "speed",
      show: ["mesh"],
      zoom: 1,
    });
  });
});
