/** The Worker that wrangler.toml deploys. The viewer's files are served as static assets, without it. */

import type { ExecutionContext, Hono } from "hono";
import solver from "../dist/cutwater.wasm";
import { InputError } from "../src/errors.ts";
import { createApp, optionsFromVars } from "./index.ts";
import { Problem } from "./problem.ts";

type Env = Record<string, unknown> & { readonly DEPLOYMENT?: { readonly id: string } };

let app: Hono | undefined;

export default {
  fetch(request: Request, env: Env, context: ExecutionContext): Response | Promise<Response> {
    try {
      app ??= createApp({ solver, deployment: env.DEPLOYMENT?.id, ...optionsFromVars(env) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return new Problem("internal", `The server's variables are wrong. ${error.message}`).response();
    }
    return app.fetch(request, env, context);
  },
};
