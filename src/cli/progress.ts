import { formatDuration, setStatusLine } from "./terminal.ts";

export interface ProgressBar {
  update(fraction: number, label: string): void;
  stop(): void;
}

const BAR_WIDTH = 24;

/** A bar on standard error if that is a terminal, and nothing otherwise. It shows `label` alone until it has moved. */
export async function startProgress(label: string): Promise<ProgressBar> {
  const stream = process.stderr;
  if (!stream.isTTY || process.env.TERM === "dumb") return { update() {}, stop() {} };

  const { default: cliProgress } = await import("cli-progress");
  let line = label;
  // A resumed run does not start from nothing, so the pace is measured from the first update.
  let first: { fraction: number; at: number } | undefined;
  // It changes no terminal mode (cursor, wrapping), since a signal could end the process before it is restored.
  const options = { stream, format: () => line, clearOnComplete: true, linewrap: true, forceRedraw: true };
  const bar = new cliProgress.SingleBar(options);
  bar.start(1, 0);
  setStatusLine({ clear: () => stream.write("\r\x1b[K") });

  return {
    update(fraction, text) {
      first ??= { fraction, at: performance.now() };
      const seconds = (performance.now() - first.at) / 1000;
      const pace = (fraction - first.fraction) / seconds;
      const left = seconds > 1 && pace > 0 ? `, ${formatDuration((1 - fraction) / pace)} left` : "";
      const filled = "█".repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
      line = `${filled} ${String(Math.floor(100 * fraction)).padStart(3)}%  ${text}${left}`;
      bar.update(fraction);
    },
    stop() {
      bar.stop();
      setStatusLine(undefined);
    },
  };
}
