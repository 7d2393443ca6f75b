import { type Context, type Handler, Hono, type MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import { secureHeaders } from "hono/secure-headers";
import { examples, findExample } from "../src/examples/index.ts";
import { quote, suggest } from "../src/scene/wording.ts";
import { SOLVER_VERSION, Solver } from "../src/solver/index.ts";
import { CACHE_HEADER, solvingRoutes } from "./api/solving.ts";
import { drainRefused } from "./guards/drain.ts";
import { requireKey } from "./guards/key.ts";
import { addressOf, rateLimit } from "./guards/rate-limit.ts";
import { type Limits, resolveLimits } from "./limits.ts";
import { Problem, problemOf } from "./problem.ts";
import { openApiDocument, sceneJsonSchema } from "./reference/openapi.ts";
import { referencePage } from "./reference/page.ts";

export interface AppOptions {
  /** In a Worker: `import solver from "cutwater/cutwater.wasm"`. */
  readonly solver: WebAssembly.Module | Solver;
  readonly limits?: Partial<Limits>;
  /** The origins whose pages may call the API. Default: `"*"`, all of them. */
  readonly cors?: "*" | readonly string[];
  /** If set, solving needs the header `Authorization: Bearer KEY`. */
  readonly key?: string;
  /** Whom a request counts against in the rate limit. Default: its address. */
  clientOf?(c: Context): string;
  /** Part of every cache key, so that a new deployment does not serve the answers of an old one. */
  readonly deployment?: string;
}

/**
 * The API, under `/api/v1`. Make one for an isolate or a process, as its requests share a budget of memory.
 *
 * @example
 * import solver from "cutwater/cutwater.wasm";
 * export default new Hono().route("/flow", createApp({ solver, cors: ["https://example.org"] }));
 */
export function createApp(options: AppOptions): Hono {
  const limits = resolveLimits(options.limits);
  const solver = options.solver instanceof WebAssembly.Module ? new Solver(options.solver) : options.solver;
  const { solve, chunk, board } = solvingRoutes(solver as Solver, limits, options.deployment);
  const guards = [
    drainRefused,
    rateLimit(limits.requestsPerMinute, options.clientOf ?? addressOf),
    requireKey(options.key),
  ];
  const api = new Hono().use(...sharedHeaders(options.cors));

  function route(method: "GET" | "POST", path: string, handler: Handler): void {
    if (method === "POST") api.post(path, ...(guards as [MiddlewareHandler]));
    api.on(method, path, handler).all(path, (c) => {
      const allow = method === "GET" ? "GET, HEAD" : method;
      throw new Problem("method-not-allowed", `Use ${method} here, not ${c.req.method}.`, { allow });
    });
  }

  route("POST", "/solve", solve);
  route("POST", "/chunk", chunk);
  route("GET", "/health", (c) =>
    c.json({
      status: "ok",
      solver: SOLVER_VERSION,
      needsKey: Boolean(options.key),
      heldBytes: board.heldBytes,
      limits,
    }),
  );
  route("GET", "/examples", (c) => c.json(examples));
  route("GET", "/examples/:name", (c) => {
    const name = c.req.param("name") ?? "";
    const example = findExample(name);
    if (example) return c.json(example);
    const names = examples.map((known) => known.name);
    throw new Problem("not-found", `There is no example ${quote(name)}. ${suggest(name, names)}`);
  });
  route("GET", "/openapi.json", (c) => c.json(openApiDocument()));
  route("GET", "/scene.schema.json", (c) => c.json(sceneJsonSchema()));
  route("GET", "/docs", (c) => c.html(referencePage(openApiDocument())));

  const app = new Hono().route("/api/v1", api).all("/api/*", () => {
    throw new Problem("not-found", "The routes are listed at /api/v1/docs.");
  });
  return app.onError((error) => problemOf(error).response());
}

function sharedHeaders(origins: AppOptions["cors"] = "*"): [MiddlewareHandler, MiddlewareHandler] {
  return [
    // Other sites may embed everything, and whether a host is HTTPS only is its owner's choice.
    secureHeaders({
      contentSecurityPolicy: { defaultSrc: ["'none'"], styleSrc: ["'unsafe-inline'"] },
      crossOriginResourcePolicy: "cross-origin",
      crossOriginOpenerPolicy: false,
      strictTransportSecurity: false,
      xFrameOptions: false,
    }),
    cors({
      origin: [origins].flat().includes("*") ? "*" : [origins].flat(),
      allowMethods: ["GET", "POST"],
      allowHeaders: ["authorization", "content-type"],
      exposeHeaders: ["retry-after", CACHE_HEADER],
      maxAge: 86_400,
    }),
  ];
}
