// A status holds the current media and some of the queue, and must fit in a frame of 64 KiB.

export const LIMITS = {
  queueItems: 1000,
  queueBytes: 1024 * 1024,
  itemBytes: 16 * 1024,
  /** Of the items in a status. */
  statusItemBytes: 20 * 1024,
  /** Of the items in any other answer. */
  answerItemBytes: 44 * 1024,
  nesting: 32,
  seconds: 366 * 24 * 3600,
} as const

/** As JSON in UTF-8. A surrogate counts for three, which errs on the safe side. */
export function bytesOf(value: unknown): number {
  const json = JSON.stringify(value) ?? ''
  return json.length + 2 * json.replace(/[ -~]+/g, '').length
}
