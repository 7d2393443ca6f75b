import { deflate, Z_FINISH, Z_RLE, Z_STREAM_END, ZStream, zlibInflate, zlibInflateInit } from "pako";
import type { Bytes } from "./bytes.ts";
import { nativeZlib } from "./native-zlib.ts";

/** Deflate cannot shrink anything further than this. */
const GREATEST_RATIO = 1032;

/** Residuals are noise and runs of zeros, so a search for longer matches costs time and gains nothing. */
export const compress = (bytes: Uint8Array): Bytes => (nativeZlib?.deflateSync ?? deflate)(bytes, { strategy: Z_RLE });

/** Undefined unless the stream is sound and holds exactly `length` bytes. It never writes more, so a bomb is harmless. */
export function expand(compressed: Uint8Array, length: number): Bytes | undefined {
  if (length > GREATEST_RATIO * compressed.length) return undefined;
  const stream = new ZStream();
  zlibInflateInit(stream);
  stream.input = compressed;
  stream.avail_in = compressed.length;
  stream.output = new Uint8Array(length);
  stream.avail_out = length;
  const whole = zlibInflate(stream, Z_FINISH) === Z_STREAM_END && stream.avail_out === 0 && stream.avail_in === 0;
  return whole ? stream.output : undefined;
}
