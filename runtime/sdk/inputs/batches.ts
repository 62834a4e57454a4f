export type Items<Item> = Iterable<Item> | AsyncIterable<Item>

/** Well within the limit on a message, whatever the items hold. */
const BATCH = 200

/** Writes each batch before it reads the next, so that a list of any length needs little memory. */
export async function inBatches<Item>(
  items: Items<Item>,
  nameOf: (item: Item) => string,
  write: (batch: Item[]) => Promise<unknown>,
): Promise<void> {
  let batch: Item[] = []
  const flush = async (): Promise<void> => {
    try {
      await write(batch)
    } catch (error) {
      // The core counts within the batch, which the app never saw.
      const [, index, rest] = (error instanceof TypeError && /^\w+\.(\d+)\.?(.*)$/s.exec(error.message)) || []
      const item = batch[Number(index)]
      throw item ? new TypeError(`${nameOf(item)}, ${rest}`) : error
    }
    batch = []
  }
  for await (const item of items) if (batch.push(item) === BATCH) await flush()
  if (batch.length) await flush()
}
