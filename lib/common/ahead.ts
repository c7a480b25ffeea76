/** Enough reads in flight to hide a disk's latency, and few enough to stay far below any limit on open files. */
const MOST_AHEAD = 16;

/** Runs asynchronous work on a few items ahead of the consumer. The results, and any error, come in the items' order. */
export async function* mapAhead<Item, Result>(
  items: readonly Item[],
  work: (item: Item, position: number) => Promise<Result>,
): AsyncGenerator<Result> {
  const running: Promise<Result>[] = [];
  for (const [position, item] of items.entries()) {
    const result = work(item, position);
    // The error is thrown when its turn comes, which may be never.
    result.catch(() => {});
    if (running.push(result) === MOST_AHEAD) yield running.shift()!;
  }
  yield* running;
}
