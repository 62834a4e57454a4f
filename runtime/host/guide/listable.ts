import type { Eit, GuideEvent } from '../../protocol/tables.ts'

const TEXTS = ['title', 'summary', 'description'] as const

/** Some broadcasters send the quotation marks of Windows-1252, where the standard has control codes. */
const withQuotes = (text: string): string => text.replaceAll('\u0091', '‘').replaceAll('\u0092', '’')

function readable(told: GuideEvent): GuideEvent {
  const event = { ...told }
  for (const field of TEXTS) if (told[field]) event[field] = withQuotes(told[field])
  if (told.items) event.items = told.items.map(({ name, text }) => ({ name: withQuotes(name), text: withQuotes(text) }))
  return event
}

/** The section as a guide shows it: an event without a start has no place there. */
export function listable(section: Eit): Eit {
  return { ...section, events: section.events.filter(({ hasUnknownStart }) => !hasUnknownStart).map(readable) }
}
