import type { MiddlewareHandler } from "hono";
import { LARGE_PIECE_BYTES, readPieces } from "./pieces.ts";

const LONGEST_MS = 3000;
const LONGEST_SILENCE_MS = 300;

/**
 * Throws the rest of a refused body away, for a short while. Python and Node send all of a body before they read
 * the answer, and would see a broken connection in place of the reason.
 */
export const drainRefused: MiddlewareHandler = async (c, next) => {
  await next();
  // A client that sends `Expect` is listening already.
  if (c.res.ok || c.req.header("expect")) return;
  const { body } = c.req.raw;
  if (!body || body.locked) return;
  const { next: read } = readPieces(body);
  const deadline = Date.now() + LONGEST_MS;
  for (let more = true; more && Date.now() < deadline; ) {
    more = await new Promise<boolean>((resolve) => {
      const timer = setTimeout(resolve, LONGEST_SILENCE_MS, false);
      read(LARGE_PIECE_BYTES)
        .then(
          (piece) => resolve(piece !== undefined),
          () => resolve(false),
        )
        .finally(() => clearTimeout(timer));
    });
  }
};
