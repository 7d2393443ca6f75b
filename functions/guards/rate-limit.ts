import type { Context, MiddlewareHandler } from "hono";
import { Problem } from "../problem.ts";

const MOST_ADDRESSES = 10_000;

/** On Node it is the socket's, as anyone can send a header. Cloudflare sets its own header over the client's. */
export function addressOf(c: Context): string {
  const env = c.env as { incoming?: { socket?: { remoteAddress?: string } } } | undefined;
  return env?.incoming?.socket?.remoteAddress ?? c.req.header("cf-connecting-ip") ?? "";
}

/** A token bucket for each client, which holds a minute's requests. */
export function rateLimit(perMinute: number, clientOf: (c: Context) => string): MiddlewareHandler {
  const buckets = new Map<string, { tokens: number; at: number }>();
  const perMs = perMinute / 60_000;

  return (c, next) => {
    if (!Number.isFinite(perMinute)) return next();
    const client = clientOf(c);
    const at = Date.now();
    const last = buckets.get(client);
    const tokens = last ? Math.min(perMinute, last.tokens + Math.max(0, at - last.at) * perMs) : perMinute;
    // A map keeps the order of insertion, so its first key is the client unseen for longest.
    buckets.delete(client);
    buckets.set(client, { tokens: tokens < 1 ? tokens : tokens - 1, at });
    if (buckets.size > MOST_ADDRESSES) buckets.delete(buckets.keys().next().value as string);
    if (tokens >= 1) return next();

    const seconds = String(Math.ceil((1 - tokens) / perMs / 1000));
    const detail = `This address may send ${perMinute} requests a minute. Try again in ${seconds} s.`;
    throw new Problem("rate-limited", detail, { "retry-after": seconds });
  };
}
