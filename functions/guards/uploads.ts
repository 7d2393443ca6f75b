import { Clock, PATIENCE_MS, pause } from "../clock.ts";
import { busy } from "../problem.ts";

const MOST_WAITING = 2000;

/** One request's share of the memory for bodies, from its first large byte until its solve starts. */
export interface Upload {
  /** Waits, in order of arrival, until there is room. Meanwhile the body stays in the network's buffers. */
  reserve(bytes: number): Promise<void>;
  /** Says that the request is still alive. */
  mark(): void;
  release(): void;
}

interface Share {
  bytes: number;
  marked: number;
}

/** A class sends two hundred states of a megabyte at the same moment: only a few are read at a time. */
export class Uploads {
  readonly #shares = new Set<Share>();
  readonly #clock = new Clock();
  readonly #capacity: number;
  readonly #longestWaitMs: number;

  constructor(capacity: number, queueSeconds: number) {
    this.#capacity = capacity;
    this.#longestWaitMs = 1000 * queueSeconds;
  }

  open(signal: AbortSignal): Upload {
    const share: Share = { bytes: 0, marked: 0 };
    const mark = (): void => {
      share.marked = this.#clock.now();
      if (share.bytes > 0) this.#shares.add(share);
    };
    const release = (): void => {
      share.bytes = 0;
      this.#shares.delete(share);
    };
    const reserve = async (bytes: number): Promise<void> => {
      const deadline = Date.now() + this.#longestWaitMs;
      share.bytes = bytes;
      for (;;) {
        mark();
        const ahead = this.#bytesUpTo(share) / this.#capacity;
        if (ahead <= 1) return;
        if (signal.aborted || Date.now() >= deadline || this.#shares.size > MOST_WAITING) throw busy();
        await pause(Math.min(200, 5 * ahead));
      }
    };
    signal.addEventListener("abort", release);
    return { reserve, mark, release };
  }

  #bytesUpTo(last: Share): number {
    let bytes = 0;
    for (const share of this.#shares) {
      if (last.marked - share.marked > PATIENCE_MS) this.#shares.delete(share);
      else bytes += share.bytes;
      if (share === last) break;
    }
    return bytes;
  }
}
