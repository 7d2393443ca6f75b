import type { FrameOptions, Transport } from "../chunk/protocol.ts";
import type { Result } from "../solver/result.ts";
import type { HttpOptions } from "./http-transport.ts";

/** All that is needed to take a run up again, later or elsewhere. It survives JSON. */
export interface Checkpoint {
  readonly state?: string;
  /** Of the whole run so far. */
  readonly result?: Result;
}

export interface Progress {
  readonly step: number;
  readonly time: number;
  /** From 0 to 1. It never falls, even when a chunk is solved again. */
  readonly fraction: number;
  /** The name of the transport in use. */
  readonly transport: string;
}

export interface RunOptions extends HttpOptions {
  /** The server's address. Give this or `transport`. */
  readonly endpoint?: string | URL;
  readonly transport?: Transport;
  /** Takes over from the last state when the first transport fails for good, or the scene is over its limits. */
  readonly fallback?: Transport;
  readonly frames?: FrameOptions | false;
  /** The most steps in one chunk. Default: as many as the solver's budget allows. */
  readonly steps?: number;
  readonly resume?: Checkpoint;
  readonly signal?: AbortSignal;
  /** How often one chunk is tried again. Default: 8, or 2 when there is a fallback. */
  readonly retries?: number;
  /** The first wait before a retry; it doubles each time, up to 15 s. Default: 250. */
  readonly retryDelayMs?: number;
  /** After each step. */
  onProgress?(progress: Progress): void;
  /** After each chunk, once all its frames have been taken. The run waits for a promise that it returns. */
  onChunk?(checkpoint: Checkpoint & { readonly result: Result; readonly done: boolean }): unknown;
  onRetry?(retry: { readonly error: Error; readonly attempt: number; readonly delayMs: number }): void;
  onFallback?(reason: Error): void;
}
