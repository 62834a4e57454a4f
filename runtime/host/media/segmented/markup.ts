// The XML library mends broken markup, and takes time with the square of its size or depth to do so. It gets none.

import { StreamError } from '../faults.ts'

/** The standard's own elements go some eight deep. */
const MAX_DEPTH = 64
const NAME = String.raw`[^\s<>/!?="']+`
const ATTRIBUTE = String.raw`\s*${NAME}\s*=\s*(?:"[^<"]*"|'[^<']*')`
const OTHER = String.raw`<!--[^]*?-->|<!\[CDATA\[[^]*?]]>|<\?[^<]*?\?>|<!DOCTYPE[^<>]*>`
/** XML 1.0 §3.1. */
const TAG = new RegExp(String.raw`${OTHER}|</(${NAME})\s*>|<(${NAME})(?:(?=\s)(?:${ATTRIBUTE})*)?\s*(/?)>`, 'y')

export function checkMarkup(text: string): void {
  const open: string[] = []
  const refusal = (at: number, flaw: string): StreamError =>
    new StreamError('format', `Line ${text.slice(0, at).split('\n').length} of the DASH manifest ${flaw}`)
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', TAG.lastIndex)) {
    TAG.lastIndex = at
    const [tag, ended, begun, slash] = TAG.exec(text) ?? []
    if (!tag || (ended && ended !== open.pop())) throw refusal(at, 'is not well formed')
    if (begun && !slash && open.push(begun) > MAX_DEPTH) throw refusal(at, `is nested over ${MAX_DEPTH} deep`)
  }
}
