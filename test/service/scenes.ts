import { type AppOptions, createApp } from "../../functions/index.ts";
import type { Result } from "../../src/solver/index.ts";
import { releaseSolver } from "../support/solver.ts";

export const steady = {
  domain: { size: [2, 1], cells: [16, 8] },
  fluid: { viscosity: 0.1 },
  walls: { left: { velocity: ["4*y*(1-y)", 0] }, right: "outflow" },
  bodies: [{ shape: { type: "circle", radius: 0.2 }, position: [0.7, 0.52] }],
  probes: [[1.5, 0.5]],
};

/** Twelve steps of a free body. */
export const falling = {
  domain: { size: [1, 1.5], cells: [10, 15] },
  fluid: { viscosity: 1 },
  gravity: [0, -9.81],
  bodies: [{ shape: { type: "ellipse", a: 0.24, b: 0.12 }, position: [0.45, 1], angle: 1, motion: "free", mass: 20 }],
  time: { step: 0.01, end: 0.12 },
};

/** It would take minutes. */
export const endless = { ...falling, gravity: [0, -0.001], time: { step: 1e-4, end: 10 } };

/** Its wall velocity is NaN after t = 0.055. */
export const spoiled = { ...falling, walls: { top: { velocity: ["sqrt(0.055-t)", 0] } } };

/** The paper's explicit coupling is unstable for a light body. */
export const unstable = {
  ...falling,
  fluid: { viscosity: 0.01 },
  bodies: [{ shape: { type: "circle", radius: 0.2 }, position: [0.5, 0.7], motion: "free", density: 0.6 }],
  time: { step: 0.0005, end: 0.1 },
  method: { preset: "paper" },
};

export type Send = (path: string, init?: RequestInit) => Response | Promise<Response>;

/** The API of an app in this process, or of a server at an address. */
export function apiOf(place: Partial<AppOptions> | string = {}) {
  const app = typeof place === "string" ? undefined : createApp({ solver: releaseSolver(), ...place });
  const send: Send = app
    ? (path, init) => app.request(path, init)
    : (path, init) => fetch(new URL(path, `${place}`), init);
  const get = async (route: string, init?: RequestInit) => send(`/api/v1/${route}`, init);
  const post = (route: string, body: unknown, init: RequestInit = {}) =>
    get(route, { method: "POST", body: typeof body === "string" ? body : JSON.stringify(body), ...init });
  const json = async (route: string, body?: unknown) =>
    (await (body === undefined ? get(route) : post(route, body))).json();
  return { send, get, post, json };
}

export type Api = ReturnType<typeof apiOf>;

export const STREAM = { headers: { accept: "application/octet-stream" } };

/** Chains JSON chunks as a notebook would, taking the places and the sizes in turn. */
export async function chain(places: Api[], scene: object, sizes: number[], frames?: object | false) {
  const answers = [];
  for (let state: string | undefined, i = 0; !answers.at(-1)?.done; i++) {
    const answer = await places[i % places.length].json("chunk", {
      scene,
      state,
      steps: sizes[i % sizes.length],
      frames,
    });
    if (answer.done === undefined) throw new Error(answer.detail);
    answers.push(answer);
    state = answer.state;
  }
  const history: Result["history"] = answers.flatMap((answer) => answer.history);
  return { answers, history, frames: answers.flatMap((answer) => answer.frames) };
}

/** The greatest difference between the numbers of two values of one shape. */
export function difference(a: unknown, b: unknown): number {
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b);
  if (!a || !b || typeof a !== "object" || typeof b !== "object") return a === b ? 0 : Number.POSITIVE_INFINITY;
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  return Math.max(0, ...keys.map((key) => difference(Reflect.get(a, key), Reflect.get(b, key))));
}
