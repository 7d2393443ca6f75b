import type { MiddlewareHandler } from "hono";

const LONGEST_MS = 3000;
const LONGEST_SILENCE_MS = 300;
const BUFFER_BYTES = 262_144;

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
  const read = readerOf(body);
  const deadline = Date.now() + LONGEST_MS;
  for (let more = true; more && Date.now() < deadline; ) {
    more = await new Promise<boolean>((resolve) => {
      const timer = setTimeout(resolve, LONGEST_SILENCE_MS, false);
      read()
        .then(resolve, () => resolve(false))
        .finally(() => clearTimeout(timer));
    });
  }
};

/** Reads into one buffer again and again where the host allows it, so that a vast body leaves no garbage. */
function readerOf(body: ReadableStream<Uint8Array>): () => Promise<boolean> {
  try {
    const reader = body.getReader({ mode: "byob" });
    let buffer = new ArrayBuffer(BUFFER_BYTES);
    return async () => {
      const { done, value } = await reader.read(new Uint8Array(buffer));
      if (value) buffer = value.buffer;
      return !done;
    };
  } catch {
    const reader = body.getReader();
    return async () => !(await reader.read()).done;
  }
}
