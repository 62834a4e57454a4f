let last: Promise<unknown> = Promise.resolve()

/** For a change that reads a whole setting and saves it again, which quick presses would otherwise undo. */
export function inTurn(change: () => Promise<void>): Promise<void> {
  const done = last.then(change)
  last = done.catch(() => {})
  return done
}
