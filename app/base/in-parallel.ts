/** Works through the items a few at a time. After a failure no more are begun. */
export async function inParallel<Item>(
  items: Item[],
  atOnce: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  let next = 0;
  async function takeTurns(): Promise<void> {
    try {
      while (next < items.length) await work(items[next++] as Item);
    } finally {
      next = items.length;
    }
  }
  const results = await Promise.allSettled(Array.from({ length: atOnce }, takeTurns));
  for (const result of results) if (result.status === "rejected") throw result.reason;
}
