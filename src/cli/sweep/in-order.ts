/** Finished items that may wait for a slow one before them, for each job. It bounds the memory they hold. */
const LOOK_AHEAD = 16;

/** Runs `task` on `jobs` items at a time, and gives the results in the items' order. */
export async function* inOrder<Item, Output>(
  items: readonly Item[],
  jobs: number,
  task: (item: Item) => Promise<Output>,
): AsyncGenerator<Output> {
  const waiting: Promise<Output>[] = [];
  let started = 0;
  let running = 0;
  let stopped = false;
  const fill = (): void => {
    while (!stopped && started < items.length && running < jobs && waiting.length < jobs * LOOK_AHEAD) {
      running++;
      const output = task(items[started++]).finally(() => {
        running--;
        fill();
      });
      // A rejection is thrown when its turn comes.
      output.catch(() => {});
      waiting.push(output);
    }
  };
  try {
    for (fill(); waiting.length > 0; fill()) {
      yield await waiting[0];
      waiting.shift();
    }
  } finally {
    stopped = true;
  }
}
