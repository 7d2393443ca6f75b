/** The HTTP API as a Hono app, to mount in a Worker or to serve from Node. */

export { type AppOptions, createApp } from "./app.ts";
export { DEFAULT_LIMITS, type Limits, NO_LIMITS } from "./limits.ts";
export { optionsFromVars } from "./vars.ts";
