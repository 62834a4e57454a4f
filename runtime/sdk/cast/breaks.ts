// Which advertisement break is due, and where an embedded one has got to.

import type { Break, BreakClip, BreakStatus, MediaInformation } from '../../protocol/cast-media.ts'

export const clipsOf = ({ breakClips = [] }: MediaInformation, { breakClipIds }: Break): BreakClip[] =>
  breakClipIds.flatMap((id) => breakClips.find((clip) => clip.id === id) ?? [])

const placeOf = ({ position }: Break): number => (position < 0 ? Infinity : position)

/** The last unwatched break from one time to another, both included. One after the content is at infinity. */
export function breakWithin({ breaks = [] }: MediaInformation, from: number, to: number): Break | undefined {
  return breaks
    .filter((each) => !each.isWatched && !each.isEmbedded && placeOf(each) >= from && placeOf(each) <= to)
    .sort((a, b) => a.position - b.position)
    .at(-1)
}

export function embeddedAt(
  media: MediaInformation,
  time: number,
): { status: BreakStatus; clipEnd: number } | undefined {
  for (const each of media.breaks ?? []) {
    if (!each.isEmbedded || each.position < 0 || time < each.position) continue
    let clipEnd = each.position
    for (const { id, duration = 0, whenSkippable } of clipsOf(media, each)) {
      const times = { currentBreakTime: time - each.position, currentBreakClipTime: time - clipEnd }
      clipEnd += duration
      if (time < clipEnd) return { clipEnd, status: { breakId: each.id, breakClipId: id, whenSkippable, ...times } }
    }
  }
  return undefined
}

export const withWatched = (media: MediaInformation, id: string): MediaInformation => ({
  ...media,
  breaks: media.breaks?.map((each) => (each.id === id ? { ...each, isWatched: true } : each)),
})
