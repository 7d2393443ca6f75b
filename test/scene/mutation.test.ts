import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.ts";
import { compileScene, parseScene } from "../../src/scene/index.ts";
import { BASE, expectNear, expectSound, FULL_SCENE, measure, randomSource, refusal } from "./support.ts";

/** Whether the scene was accepted. Anything but a sound model or a short `InputError` fails the test. */
function isAccepted(scene) {
  try {
    const model = compileScene(parseScene(scene));
    for (const { outline, area, mass, inertia, radius, position } of model.bodies) {
      expect([area, mass, inertia, radius].every((value) => value > 0 && Number.isFinite(value))).toBe(true);
      expect(position.every(Number.isFinite)).toBe(true);
      expectSound([outline]);
    }
    expect(model.cells.every((count) => Number.isInteger(count) && count >= 2)).toBe(true);
    return true;
  } catch (error) {
    if (!(error instanceof InputError)) throw new Error(JSON.stringify(scene), { cause: error });
    expect(
      error.issues.every(({ message }) => message.length < 500 && !/^Invalid|^Too /.test(message)),
      error.message,
    ).toBe(true);
    return false;
  }
}

const FRAGMENTS = [
  ...'0159-+.,;e ()^*/<>"&#\n\0zMa',
  "1e308",
  "1e-320",
  "999",
  "NaN",
  "</g>",
  "<g>",
  "\ud800",
  "x",
  "sqrt(",
];

function mutateText(text, random) {
  let mutant = text;
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const [at, from] = [random.below(mutant.length), random.below(mutant.length)];
    const insertion = random.pick([
      "",
      random.pick(FRAGMENTS),
      String(random.below(10)),
      mutant.slice(from, from + random.below(30)),
    ]);
    mutant = mutant.slice(0, at) + insertion + mutant.slice(at + random.pick([0, 1, 1, random.below(20)]));
  }
  return mutant;
}

const ODD_VALUES = [
  null,
  undefined,
  true,
  0,
  -1,
  0.5,
  3,
  1e-30,
  1e30,
  1e308,
  Number.NaN,
  "",
  "free",
  "x/0",
  "periodic",
  [],
  [0, 0],
  {},
];

function mutateValue(value, random) {
  if (typeof value === "number" && random.next() < 0.6) return value * 10 ** random.between(-3, 3);
  if (typeof value !== "object" || value === null || random.next() < 0.1) return random.pick(ODD_VALUES);
  const key = Array.isArray(value.bodies) && random.next() < 0.4 ? "bodies" : random.pick(Object.keys(value));
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: mutateValue(value[key], random) });
}

const withShape = (shape) => ({ ...BASE, domain: { size: [1, 1] }, bodies: [{ shape, position: [0.5, 0.5] }] });
const SVG = `<svg viewBox="0 0 20 20"><style>.a{fill-rule:evenodd}</style><clipPath id="c"><rect width="15" height="19" rx="2"/></clipPath>
<g transform="rotate(10 5 5) scale(1.1)" clip-path="url(#c)"><path id="p" class="a" d="M2 2h8a3 4 20 1 1 0 8c-2 3-5-1-6 1s-3 0-2-3q1-2 0-3zM4 4h2v2z"/></g>
<use href="#p" x="3"/><circle cx="9" cy="9" r="2" fill="#fff"/><polygon points="1,1 5,2 3,7"/></svg>`;
const FOIL =
  "Foil\n6. 6.\n\n0 0\n.02 .03\n.1 .06\n.4 .08\n.8 .03\n1 0\n\n0 0\n.02 -.02\n.1 -.03\n.4 -.03\n.8 -.01\n1 0\n999 999\n1.3 -.1\n1.1 0\n1.05 -.04\n1.3 -.1\n";

describe("mutants end in a model or an InputError", () => {
  test.each([
    [
      "scene",
      400,
      (random) =>
        mutateValue(mutateValue({ ...FULL_SCENE, domain: { size: [4, 2], origin: [-1, 0] } }, random), random),
    ],
    [
      "expression",
      1000,
      (random) => ({
        ...BASE,
        fluid: { viscosity: 1, force: [mutateText("-2*x^2 + atan2(y, 1.5e-3)/max(t, 1)", random), 0] },
      }),
    ],
    ["airfoil", 600, (random) => withShape({ type: "airfoil", data: mutateText(FOIL, random), chord: 0.5 })],
    ["SVG", 400, (random) => withShape({ type: "svg", data: mutateText(SVG, random), width: 0.5 })],
    [
      "path data",
      400,
      (random) =>
        withShape({
          type: "svg",
          data: `<path fill-rule="evenodd" d="${mutateText(/ d="([^"]*)/.exec(SVG)[1], random)}"/>`,
          width: 0.5,
        }),
    ],
    [
      "level set",
      150,
      (random) =>
        withShape({
          type: "levelSet",
          phi: mutateText("max(x^2 + 2*y^2 - 0.1, abs(x*y) - 0.02)", random),
          radius: 0.4,
        }),
    ],
  ])("of the %s reader", (name, count, mutant) => {
    const random = randomSource(name.length);
    const outcomes = Array.from({ length: count }, () => isAccepted(mutant(random)));
    expect(outcomes).toContain(true);
    expect(outcomes).toContain(false);
  });
});

describe("oversized input is refused", () => {
  const force = (source) => ({ ...BASE, fluid: { viscosity: 1, force: [source, 0] } });
  const svg = (content, prologue = "") =>
    withShape({ type: "svg", data: `${prologue}<svg>${content}</svg>`, width: 0.5 });
  const series = (count, item) => Array.from({ length: count }, (_, i) => item(i));
  const star = series(20001, (i) => [Math.cos(i * 2.4), Math.sin(i * 2.4)]);
  const cyclic = { ...BASE };
  cyclic.title = cyclic;

  test.each([
    ["nested brackets", () => force(`${"(".repeat(1e4)}x${")".repeat(1e4)}`), /nested brackets/],
    ["nested signs", () => force(`${"-".repeat(1e4)}x`), /nests more than/],
    ["a tower of powers", () => force(`${"x^".repeat(1e4)}x`), /nests more than/],
    ["a long sum", () => force(`${"x+".repeat(1e5)}x`), /chains more than/],
    ["nested lists", () => ({ ...BASE, probes: JSON.parse("[".repeat(1e4) + "]".repeat(1e4)) }), /nesting/],
    ["a scene that contains itself", () => cyclic, /nesting/],
    ["nested groups", () => svg("<g>".repeat(1e5) + "</g>".repeat(1e5)), /nests elements/],
    [
      "nested entities",
      () =>
        svg(
          "&e9;",
          `<!DOCTYPE svg [<!ENTITY e0 "a">${series(9, (i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join("")}]>`,
        ),
      /not expanded/,
    ],
    [
      "a long entity used often",
      () => svg("&a;".repeat(1e4), `<!DOCTYPE svg [<!ENTITY a "${"a".repeat(1e5)}">]>`),
      /not expanded/,
    ],
    [
      "uses of uses",
      () =>
        svg(`<g id="u0"/>${series(30, (i) => `<g id="u${i + 1}">${`<use href="#u${i}"/>`.repeat(4)}</g>`).join("")}`),
      /too many parts/,
    ],
    [
      "a long chain of uses",
      () => svg(series(5000, (i) => `<use id="u${i}" href="#u${i + 1}"/>`).join("")),
      /nested too deeply/,
    ],
    [
      "a clip path that clips itself",
      () => svg('<clipPath id="c"><path clip-path="url(#c)"/></clipPath><path clip-path="url(#c)"/>'),
      /refers to itself/,
    ],
    ["a scribble", () => withShape({ type: "polygon", points: star }), /too many parts or crossings/],
    [
      "a scribbled airfoil",
      () => withShape({ type: "airfoil", data: star.map((point) => point.join(" ")).join("\n") }),
      /shape/,
    ],
    [
      "an airfoil of labels",
      () => withShape({ type: "airfoil", data: `1 0\n0 0.1\n0 0\n${"0.999 0\nlabel\n".repeat(5e4)}` }),
      /interrupts/,
    ],
    [
      "a level set of noise",
      () => withShape({ type: "levelSet", phi: "sin(1e9*x*y)", radius: 0.4 }),
      /too many parts or crossings/,
    ],
  ])("with %s", (_, scene, message) => {
    expect(refusal(() => compileScene(parseScene(scene())))).toMatch(message);
  });

  test("but not a polygon of 50,000 points", () => {
    const points = series(5e4, (i) => [Math.cos((i * Math.PI) / 25e3), Math.sin((i * Math.PI) / 25e3)]);
    expectNear(measure({ type: "polygon", points }).area, 25e3 * Math.sin(Math.PI / 25e3), 1e-12);
  });
});
