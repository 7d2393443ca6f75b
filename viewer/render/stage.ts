import type { Layer } from "@deck.gl/core";
import type { Vec2 } from "../../src/scene/model.ts";
import type { Flow } from "../flow/flow.ts";
import { Streamlines } from "../flow/streamlines.ts";
import { Tracers } from "../flow/tracers.ts";
import { h } from "../hud/dom.ts";
import { type Limits, QUANTITIES } from "../player/ranges.ts";
import type { Session } from "../player/session.ts";
import type { View } from "../player/view.ts";
import { BodyPainter } from "./bodies.ts";
import { Camera } from "./camera.ts";
import { fieldLayer } from "./field-layer.ts";
import { inkOver, streamlineLayer, tracerLayer } from "./line-layers.ts";
import { meshLayer } from "./mesh-layer.ts";
import { paletteOf } from "./palette.ts";
import { Surface } from "./surface.ts";

export interface Picture {
  readonly session: Session;
  readonly flow: Flow;
  readonly view: View;
}

/** Lengths in CSS pixels. */
const STREAMLINE_SPACING = 16;
const AREA_PER_TRACER = 380;
const MOST_TRACERS = 900;
const LONGEST_STREAK = 34;
const EASING_SECONDS = 0.3;

/** The picture: deck.gl's canvas with the flow, and a 2D canvas over it with the bodies. */
export class Stage {
  readonly flowCanvas = h("canvas");
  readonly bodyCanvas = h("canvas");
  /** Exactly as large as the visible part of the box. */
  readonly picture = h("div", { class: "picture" }, this.flowCanvas, this.bodyCanvas);
  readonly element = h("div", { class: "stage" }, this.picture);
  camera?: Camera;
  /** The ranges in the picture. They glide to the session's, so that colours never jump. */
  limits: Limits = { speed: 0, pressure: 0, vorticity: 0, force: 0, traction: 0 };
  /** The GPU is ready, or is known to be missing. */
  settled = false;
  /** An export is drawing. */
  borrowed = false;
  private surface?: Surface;
  private readonly resizes: ResizeObserver;
  private readonly tracers = new Tracers();
  private readonly streamlines = new Streamlines();
  private room: Vec2 = [0, 0];
  private drawn: unknown[] = [];
  private destroyed = false;

  constructor(changed: () => void, fail: (error: unknown) => void) {
    this.resizes = new ResizeObserver(([{ contentRect }]) => {
      this.room = [contentRect.width, contentRect.height];
      changed();
    });
    this.resizes.observe(this.element);
    this.flowCanvas.addEventListener("webglcontextlost", () => {
      if (!this.destroyed) fail(new Error("The browser took the graphics away. Reload the page to see the flow."));
    });
    Surface.create(this.flowCanvas)
      .then((surface) => {
        if (this.destroyed) surface.destroy();
        else this.surface = surface;
      }, fail)
      .then(() => {
        this.settled = true;
        changed();
      });
  }

  /** Draws if anything differs from last time. Returns whether the ranges are still gliding. */
  draw(picture: Picture, seconds: number, flowTime: number): boolean {
    if (this.borrowed || !(this.room[0] >= 1 && this.room[1] >= 1)) return false;
    const easing = this.easeLimits(picture.session.ranges.limits, flowTime > 0 ? seconds : Number.POSITIVE_INFINITY);
    const pixelRatio = Math.min(2, devicePixelRatio);
    const inputs = [picture.flow, picture.view, this.room, this.surface, pixelRatio, ...Object.values(this.limits)];
    if (flowTime > 0 || inputs.some((input, index) => input !== this.drawn[index])) {
      this.camera = this.paint(picture, this.room, pixelRatio, seconds, flowTime);
      this.picture.style.width = `${this.camera.width}px`;
      this.picture.style.height = `${this.camera.height}px`;
      this.drawn = inputs;
    }
    return easing;
  }

  /** Draws on both canvases, at once and at any size. */
  paint(picture: Picture, room: Vec2, pixelRatio: number, seconds: number, flowTime: number): Camera {
    const { session, flow, view } = picture;
    const camera = new Camera(flow.box, room, view.zoom, view.centre ?? focusOf(picture));
    if (view.show.includes("tracers")) this.tracers.advance(flow, flowTime, flowTime > 0 ? seconds : 0);
    this.surface?.draw(this.layers(picture, camera), camera, pixelRatio);

    this.bodyCanvas.width = Math.round(camera.width * pixelRatio);
    this.bodyCanvas.height = Math.round(camera.height * pixelRatio);
    const context = this.bodyCanvas.getContext("2d") as CanvasRenderingContext2D;
    context.scale(this.bodyCanvas.width / camera.width, this.bodyCanvas.height / camera.height);
    const painter = new BodyPainter(context, flow, camera, paletteOf(view.field));
    if (view.show.includes("trail")) painter.trails(session.trails(flow));
    painter.solids(!showsMesh(picture));
    if (view.show.includes("traction")) painter.tractions(this.limits.traction);
    if (view.show.includes("force")) painter.forces(this.limits.force);
    this.drawn = [];
    return camera;
  }

  destroy(): void {
    this.destroyed = true;
    this.resizes.disconnect();
    this.surface?.destroy();
  }

  private layers(picture: Picture, camera: Camera): Layer[] {
    const { session, flow, view } = picture;
    const { field, show } = view;
    const { speed } = this.limits;
    const { region, scale } = camera;
    const layers: Layer[] = [];
    if (field !== "none" && !session.timeline.lacks.has(field === "pressure" ? "pressure" : "velocity")) {
      layers.push(fieldLayer(flow, field, this.limits[field] || 1));
    }
    if (showsMesh(picture)) layers.push(meshLayer(flow, paletteOf(field).ink, scale));
    if (speed === 0 || !session.hasFrames) return layers;
    const ink = inkOver(flow, field, field === "none" ? 0 : this.limits[field]);
    if (show.includes("streamlines")) {
      const still = speed * (session.steady ? 4e-5 : 1e-3);
      layers.push(streamlineLayer(this.streamlines.trace(flow, region, STREAMLINE_SPACING / scale, still), ink, scale));
    }
    if (show.includes("tracers")) {
      const count = Math.min(MOST_TRACERS, Math.ceil((camera.width * camera.height) / AREA_PER_TRACER));
      const exposure = ((LONGEST_STREAK / scale) * flow.box.unit) / speed;
      layers.push(tracerLayer(this.tracers.streaks(flow, region, count, exposure), ink, scale));
    }
    return layers;
  }

  private easeLimits(targets: Limits, seconds: number): boolean {
    const share = 1 - Math.exp(-seconds / EASING_SECONDS);
    for (const quantity of QUANTITIES) {
      const ratio = targets[quantity] / this.limits[quantity];
      const gap = Math.abs(Math.log(ratio));
      this.limits[quantity] =
        share < 1 && gap > 0.005 && gap < 2 ? this.limits[quantity] * ratio ** share : targets[quantity];
    }
    return QUANTITIES.some((quantity) => this.limits[quantity] !== targets[quantity]);
  }
}

function showsMesh({ session, view }: Picture): boolean {
  return view.show.includes("mesh") && session.hasFrames && !session.timeline.lacks.has("mesh");
}

/** A zoomed view follows the leading body. */
function focusOf({ session, flow }: Picture): Vec2 {
  const followed = flow.solids.find(({ index }) => index === session.leadingBody);
  return followed?.centres[0] ?? [flow.box.width / 2, flow.box.height / 2];
}
