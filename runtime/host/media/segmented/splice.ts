// Makes one transport stream of the segments of a picture and its sound.

import { isDeepStrictEqual } from 'node:util'
import { remuxed } from '../files.ts'
import { findPackets, peek, wholePackets } from '../packets.ts'
import { Remuxer } from '../remux/remuxer.ts'
import type { Lane } from './lane.ts'
import type { Segment } from './manifest.ts'

const hasSameInit = ({ init: a }: Segment, { init: b }: Segment): boolean =>
  a?.url === b?.url && isDeepStrictEqual(a?.range, b?.range)

/** A stretch is what one remuxer can take: it ends at a break, or at another initialisation segment. */
async function* stretchOf(lane: Lane, first: Segment, shared: { isCut: boolean }): AsyncGenerator<Buffer, void> {
  if (first.init) yield* lane.read(first.init)
  yield* lane.take(first)
  for (let segment; (segment = await lane.next()) && !segment.isBreak;) {
    // A break comes in every lane. A change of this kind need not, so it ends the others' stretches too.
    shared.isCut ||= !hasSameInit(first, segment)
    if (shared.isCut) return
    yield* lane.take(segment)
  }
}

export async function* splice(lanes: Lane[], signal: AbortSignal): AsyncGenerator<Buffer, void> {
  for (;;) {
    const shared = { isCut: false }
    const begun = await Promise.all(
      lanes.map(async (lane) => {
        const first = await lane.next()
        return first && { offsetMs: first.offsetMs, ...(await peek(stretchOf(lane, first, shared))) }
      }),
    )
    const [lead] = begun
    if (!lead) return
    const feeds = begun.flatMap((one) => (one?.head.length ? [{ feed: one.chunks, offsetMs: one.offsetMs }] : []))
    if (feeds.length === 1 && findPackets(lead.head) >= 0) yield* wholePackets(lead.chunks)
    else if (feeds.length) yield* remuxed(await Remuxer.open(feeds, { signal }))
  }
}
