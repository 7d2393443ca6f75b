import type { Transport } from "../../src/chunk/protocol.ts";
import { ServiceError } from "../../src/client/errors.ts";
import { httpTransport } from "../../src/client/http-transport.ts";
import { BrowserTransport } from "./browser-transport.ts";
import { HOME } from "./home.ts";

/** After a failure, scenes go straight to the browser for this long, so that a drag does not wait for retries. */
const REST_MS = 30_000;
const PROBE_TIMEOUT_MS = 20_000;
/** A server streams as it solves, and no request may take more than half a minute. */
const SILENCE_MS = 40_000;

type Health = { status?: unknown; solver?: unknown } | undefined;

/** index.html has asked already. */
let health = (globalThis as { cutwaterHealth?: Promise<Health> }).cutwaterHealth;

/** A static host answers this too, with a stand-in file, so that asking leaves no error in the console. */
export async function homeHasServer(): Promise<boolean> {
  health ??= fetch(`${HOME}api/v1/health`, { signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) })
    .then((response) => response.json())
    .catch(() => undefined);
  const answer = await health;
  if (!answer) health = undefined;
  return answer?.status === "ok" && answer.solver !== undefined;
}

/** The two places that can solve, and which of them to try first. */
export class Solvers {
  readonly browser = new BrowserTransport();
  private endpoint: string | null = null;
  private restUntil = 0;

  /** `null` is the viewer's own server if it has one; an empty text or "none" is no server. */
  choose(endpoint: string | null): void {
    this.endpoint = endpoint?.trim() ?? null;
    this.restUntil = 0;
  }

  get serverFault(): string | undefined {
    return performance.now() < this.restUntil ? "the server is not answering" : undefined;
  }

  async server(): Promise<Transport | undefined> {
    const endpoint = this.endpoint ?? ((await homeHasServer()) ? HOME : "");
    if (endpoint === "" || endpoint === "none" || this.serverFault) return undefined;
    return httpTransport(endpoint, { timeoutMs: SILENCE_MS });
  }

  /** Returns the reason in a few words. */
  noteFailure(error: Error): string | undefined {
    const status = error instanceof ServiceError ? error.status : 413;
    if (status === 413 || status === 422) return "too large for the server";
    this.restUntil = performance.now() + REST_MS;
    return this.serverFault;
  }
}
