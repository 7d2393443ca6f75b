import { mobilityOf } from "../../src/scene/mobility.ts";
import type { Vec2 } from "../../src/scene/model.ts";
import { rotate } from "../../src/scene/placement.ts";
import { clamp } from "../flow/box.ts";
import { startPose } from "../flow/solids.ts";
import { setAttributes, svg, whenChanged } from "../hud/dom.ts";
import { bodyLabel } from "../hud/format.ts";
import { ARROW_KEYS } from "../hud/navigation.ts";
import { pointerPixels } from "../hud/probe.ts";
import type { Player } from "../player/player.ts";
import type { Camera } from "../render/camera.ts";
import { withoutBody } from "./changes.ts";
import type { Draft } from "./draft.ts";
import { Gesture, type Placement } from "./gesture.ts";

type Action = "move" | "turn" | "resize";

const MOVING_HELP = "Arrow keys move it.";
const TURNING_HELP = "Arrow keys move it, and square brackets turn it.";
const RESHAPING_HELP = "Plus and minus resize it, and Delete removes it.";
/** In CSS pixels: less than this is a click, and grips stand this far from the body. */
const DRAG_THRESHOLD = 3;
const GRIP_GAP = 14;

/** Outlines over the bodies that take the pointer and the keyboard, and the grips of the chosen one. `reshaping` lets them be resized and deleted too. */
export function bodyHandles(player: Player, draft: Draft, { reshaping }: { reshaping: boolean }): SVGElement {
  const bodies = svg("g");
  const halo = svg("g", { class: "halo" });
  const grips = {
    turn: svg("circle", { class: "grip turn", r: 6 }),
    resize: svg("rect", { class: "grip resize", x: -5, y: -5, width: 10, height: 10 }),
  };
  const chosen = svg("g", { "aria-hidden": "true" }, halo, grips.turn, ...(reshaping ? [grips.resize] : []));
  const element = svg("svg", { class: "handles", role: "group", "aria-label": "Bodies" }, bodies, chosen);
  const keys = reshaping ? /^(Arrow.*|[[\]+=-])$/ : /^(Arrow.*|[[\]])$/;
  const help = (turns: boolean): string =>
    `${turns ? TURNING_HELP : MOVING_HELP}${reshaping ? ` ${RESHAPING_HELP}` : ""}`;
  let gesture: Gesture | undefined;

  const begin = (index: number): Gesture | undefined => {
    const { session, shown, flow } = player;
    const isMoving = session === shown && !session?.steady;
    const setup = isMoving ? player.setup : session?.setup;
    if (!setup?.solids[index] || !flow || !draft.scene?.bodies?.[index]) return undefined;
    draft.select(index);
    return new Gesture(
      player,
      draft,
      setup,
      index,
      isMoving ? flow.poses[index] : startPose(setup.model.bodies[index]),
    );
  };
  const finish = (keep: boolean): void => {
    gesture?.finish(keep);
    gesture = undefined;
  };

  const drag = (down: PointerEvent, index: number, action: Action): void => {
    const { camera, picture } = player.stage;
    if (down.button !== 0 || !down.isPrimary || gesture || !camera) return;
    const started = begin(index);
    if (!started) return;
    down.preventDefault();
    (bodies.children[index] as SVGElement).focus({ preventScroll: true });
    gesture = started;
    // A view that follows the body would run away from the pointer.
    if (player.view.zoom > 1) player.setView({ centre: camera.centre });
    const at = (event: PointerEvent): Vec2 =>
      started.setup.box.toScene(camera.fromPixels(pointerPixels(picture, event)));
    const from = at(down);
    const listening = new AbortController();
    const on = (type: "pointermove" | "pointerup" | "pointercancel", act: (event: PointerEvent) => void): void =>
      addEventListener(type, (event) => event.pointerId === down.pointerId && act(event), { signal: listening.signal });
    on("pointermove", (event) => {
      const far = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) >= DRAG_THRESHOLD;
      if (gesture && (far || started.now !== started.start))
        started.update(dragged(started.start, action, from, at(event)));
    });
    for (const type of ["pointerup", "pointercancel"] as const) {
      on(type, () => {
        listening.abort();
        finish(type === "pointerup");
      });
    }
  };

  const press = (event: KeyboardEvent, index: number): void => {
    const { scene } = draft;
    if (event.key === "Escape") {
      if (gesture) finish(false);
      else draft.select();
    } else if ((event.key === "Delete" || event.key === "Backspace") && scene && !gesture && reshaping) {
      draft.select();
      player.stage.element.focus();
      draft.attempt(() => draft.commit(withoutBody(scene, index)));
    } else if (!event.metaKey && (!event.ctrlKey || event.altKey) && keys.test(event.key)) {
      event.preventDefault();
      gesture ??= begin(index);
      // An angle of attack goes by whole degrees.
      const turn = scene?.bodies?.[index].alpha === undefined ? 0.1 : Math.PI / 180;
      gesture?.update(nudged(gesture.now, event, Math.min(...gesture.setup.model.size) / 50, turn));
    }
  };

  const outline = (index: number): SVGElement => {
    const group = svg("g", { tabindex: 0, role: "button" });
    group.addEventListener("pointerdown", (event) => drag(event, index, "move"));
    group.addEventListener("pointerenter", () => player.expectTouch());
    group.addEventListener("focus", () => {
      draft.select(index);
      player.expectTouch();
    });
    group.addEventListener("keydown", (event) => press(event, index));
    group.addEventListener("keyup", ({ key }) => key === "Shift" || finish(true));
    group.addEventListener("blur", () => finish(true));
    return group;
  };
  for (const action of ["turn", "resize"] as const) {
    (grips[action] as SVGElement).addEventListener("pointerdown", (event) => drag(event, draft.selected ?? 0, action));
  }
  // Browsers ignore `touch-action` on the parts of an SVG image.
  element.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
  player.stage.picture.addEventListener("pointerdown", (event) => event.defaultPrevented || draft.select());

  const once = whenChanged();
  player.onChange(() => {
    const { flow, setup, stage } = player;
    const { camera } = stage;
    if (!flow || !setup || !camera) return;
    once([flow, camera, draft.selected, gesture?.now], () => {
      while (bodies.children.length > setup.solids.length) bodies.lastChild?.remove();
      while (bodies.children.length < setup.solids.length) bodies.append(outline(bodies.children.length));
      setup.solids.forEach(({ body }, index) => {
        const placed = flow.solids.find((solid) => solid.index === index);
        const places = placed?.centres.map((centre) => camera.bodyMatrix(centre, placed.angle)) ?? [];
        trace(bodies.children[index], placed?.solid.path, places, camera);
        const kind = body.fluidInside ? "body container" : "body";
        setAttributes(bodies.children[index], {
          class: kind,
          "aria-label": `${bodyLabel(setup.model, index)}. ${help(mobilityOf(setup.model, body)[2])}`,
        });
      });
      const index = draft.selected ?? -1;
      const solid = (gesture?.setup ?? setup).solids[index]?.at(flow.time);
      const pose = gesture?.now ?? flow.poses[index];
      setAttributes(chosen, { display: (!solid || !pose || pose.retired) && "none" });
      element.classList.toggle("refused", gesture?.refused ?? false);
      if (!solid || !pose) return;
      const centre = flow.box.wrap(flow.box.fromScene(pose.position));
      const scale = gesture?.now.scale ?? 1;
      trace(halo, solid.path, [camera.bodyMatrix(centre, pose.angle).scale(scale)], camera);
      const usable = [mobilityOf(setup.model, solid.body)[2], !solid.body.spans.includes(true)];
      [grips.turn, grips.resize].forEach((grip, side) => {
        const [dx, dy] = rotate([solid.radius * scale + GRIP_GAP / camera.scale, 0], pose.angle + side * Math.PI);
        const [x, y] = camera.toPixels([centre[0] + dx, centre[1] + dy]);
        setAttributes(grip, {
          display: !usable[side] && "none",
          transform: `translate(${clamp(x, 7, camera.width - 7)} ${clamp(y, 7, camera.height - 7)})`,
        });
      });
    });
  });
  return element;
}

/** Fills a group with an outline at each of its places, and with their images beyond an axis. */
function trace(group: Element, d: string | undefined, places: readonly DOMMatrix[], { sides }: Camera): void {
  const transforms = sides.flatMap((side) => places.map((place) => String(side.multiply(place))));
  while (group.children.length > transforms.length) group.lastChild?.remove();
  while (group.children.length < transforms.length) group.append(svg("path"));
  transforms.forEach((transform, k) => {
    setAttributes(group.children[k], { d, transform });
  });
}

function dragged({ position, angle }: Placement, action: Action, from: Vec2, to: Vec2): Partial<Placement> {
  if (action === "move") return { position: [position[0] + to[0] - from[0], position[1] + to[1] - from[1]] };
  const [before, after] = [from, to].map(([x, y]): Vec2 => [x - position[0], y - position[1]]);
  if (action === "resize") return { scale: clamp(Math.hypot(...after) / Math.hypot(...before), 0.1, 10) };
  const turn = Math.atan2(before[0] * after[1] - before[1] * after[0], before[0] * after[0] + before[1] * after[1]);
  return { angle: angle + turn };
}

function nudged(
  { position, angle, scale }: Placement,
  event: KeyboardEvent,
  step: number,
  turn: number,
): Partial<Placement> {
  const arrow = ARROW_KEYS[event.key];
  const distance = event.shiftKey ? 5 * step : step;
  if (arrow) return { position: [position[0] + distance * arrow[0], position[1] + distance * arrow[1]] };
  if ("[]".includes(event.key)) return { angle: angle + (event.key === "[" ? turn : -turn) };
  return { scale: event.key === "-" ? scale / 1.1 : scale * 1.1 };
}
