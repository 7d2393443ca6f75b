import { constants } from "node:os";
import type { Failure } from "../errors.ts";

export const EXIT = { done: 0, failed: 1, badInput: 2 } as const;

/** The code of a `Failure` that is the scene's fault. */
export const INVALID_INPUT = "invalid-input";

export function exitCodeOf(failure: Pick<Failure, "code"> | undefined): number {
  if (!failure) return EXIT.done;
  return failure.code === INVALID_INPUT ? EXIT.badInput : EXIT.failed;
}

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A run that stopped at a signal, with its files in order. */
export class Interrupted extends Error {
  /** What a shell reports for a process that the signal ended. */
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals, message: string) {
    super(message);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Calls `stop` at the first signal and leaves later ones to end the process. Returns a way to stop listening. */
export function onStopSignal(stop: (signal: NodeJS.Signals) => void): () => void {
  const release = (): void => {
    for (const signal of STOP_SIGNALS) process.off(signal, listener);
  };
  const listener = (signal: NodeJS.Signals): void => {
    // npm passes on a Ctrl-C that the terminal has sent here too, and that echo is not a second request.
    setTimeout(release, 500).unref();
    if (!stopped) stop(signal);
    stopped = true;
  };
  let stopped = false;
  for (const signal of STOP_SIGNALS) process.on(signal, listener);
  return release;
}

/** npx passes a signal only to the shell between it and us, and some shells then end without passing it on. */
export function stopWithNpx(): void {
  if (process.env.npm_lifecycle_event !== "npx") return;
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, "SIGTERM");
  }, 200).unref();
}
