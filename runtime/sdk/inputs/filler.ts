import type { InputChannel, InputProgramme } from '../../protocol/inputs.ts'

export const HOUR_MS = 3_600_000

export interface TimeSpan {
  fromMs: number
  toMs: number
}

export type Programme = Omit<InputProgramme, 'channel'>

/** Fills the gaps with programmes that bear the channel's name, and that change on the hour. */
export function withFiller(channel: InputChannel, programmes: Programme[], { fromMs, toMs }: TimeSpan): Programme[] {
  const filled: Programme[] = []
  let atMs = fromMs
  const fillUntil = (untilMs: number): void => {
    while (atMs < untilMs) {
      const endMs = Math.min(untilMs, (Math.floor(atMs / HOUR_MS) + 1) * HOUR_MS)
      filled.push({ title: channel.name, startMs: atMs, endMs, rating: channel.rating })
      atMs = endMs
    }
  }
  for (const programme of programmes.toSorted((a, b) => a.startMs - b.startMs)) {
    fillUntil(Math.min(programme.startMs, toMs))
    filled.push(programme)
    atMs = Math.max(atMs, programme.endMs)
  }
  fillUntil(toMs)
  return filled
}
