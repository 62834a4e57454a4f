import { MAX_CONSOLE_LINES, type ConsoleLine } from '../wire.ts'

/** A reader this close to the end is following it. */
const END_SLACK_PX = 24

/** Adds lines to the console's panel, as text. It stays where it is for someone who has scrolled back. */
export function showLines(log: HTMLElement, lines: ConsoleLine[]): void {
  const isAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < END_SLACK_PX
  for (const { level, text } of lines)
    log.append(Object.assign(document.createElement('p'), { className: level, textContent: text }))
  while (log.childElementCount > MAX_CONSOLE_LINES) log.firstElementChild?.remove()
  if (isAtEnd) log.scrollTop = log.scrollHeight
}
