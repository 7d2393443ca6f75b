export const LARGE_PIECE_BYTES = 262_144;

export interface PieceReader {
  /** Of about `bytes` at most; nothing at the end. A piece holds only until the next is asked for. */
  next(bytes: number): Promise<Uint8Array | undefined>;
  readonly reader: Pick<ReadableStreamDefaultReader, "cancel" | "releaseLock">;
}

/**
 * Reads into one buffer again and again where the host allows it. A vast body then leaves no garbage, and a state
 * takes a few reads where workerd would otherwise hand it over 4 kB at a time.
 */
export function readPieces(body: ReadableStream<Uint8Array>): PieceReader {
  try {
    const reader = body.getReader({ mode: "byob" });
    let buffer = new ArrayBuffer(0);
    const next = async (bytes: number): Promise<Uint8Array | undefined> => {
      const { done, value } = await reader.read(
        new Uint8Array(buffer.byteLength === bytes ? buffer : new ArrayBuffer(bytes)),
      );
      if (value) buffer = value.buffer;
      return done ? undefined : value;
    };
    return { next, reader };
  } catch {
    const reader = body.getReader();
    return { next: async () => (await reader.read()).value, reader };
  }
}
