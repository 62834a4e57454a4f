import { replayTrace, type Difference } from '../host/trace/replay.ts'

const SHOWN_CHARS = 300
const LEAD_CHARS = 100

/** A trace is anybody's text, and must not work the terminal. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\ufffd')
}

function excerpt(text: string, from = 0): string {
  const to = from + SHOWN_CHARS
  return `${from ? '…' : ''}${printable(text.slice(from, to))}${to < text.length ? '…' : ''}`
}

function describe({ line, cause, recorded = '', replayed = '' }: Difference): string[] {
  let same = 0
  while (same < recorded.length && recorded[same] === replayed[same]) same++
  const from = same < SHOWN_CHARS - LEAD_CHARS ? 0 : same - LEAD_CHARS
  return [
    `The first difference is on line ${line}, ${cause ? `after the input on line ${cause.line}` : 'as the core starts'}.`,
    ...(cause ? [`  input:    ${excerpt(cause.text)}`] : []),
    `  recorded: ${recorded ? excerpt(recorded, from) : 'nothing more'}`,
    `  replayed: ${replayed ? excerpt(replayed, from) : 'nothing more'}`,
  ]
}

export async function replay(path: string): Promise<void> {
  const startedMs = performance.now()
  const { inputs, effects, spanMs, failures, isFromSnapshot, isOtherCore, ending, difference } = await replayTrace(path)
  const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`
  if (isOtherCore) console.log('The trace was recorded by another build of the core.')
  if (difference) {
    console.log(describe(difference).join('\n'))
    throw new Error(`The core did not do what ${path} recorded on line ${difference.line}`)
  }
  console.log(`The core did exactly the same: ${inputs} messages in, ${effects} out.`)
  const start = isFromSnapshot ? 'a snapshot' : 'boot'
  console.log(`${seconds(spanMs)} from ${start} were replayed in ${seconds(performance.now() - startedMs)}.`)
  for (const cause of failures) console.log(`It failed, as it had:\n  ${cause.split('\n').map(printable).join('\n  ')}`)
  console.log(
    ending === undefined
      ? 'The trace is cut short, and was replayed as far as it goes.'
      : `The trace ends because ${excerpt(ending)}.`,
  )
}
