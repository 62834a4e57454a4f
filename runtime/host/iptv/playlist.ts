// A whole playlist, as the channels of an input.

import { createHash } from 'node:crypto'
import { INPUT_LIMITS, type InputChannel } from '../../protocol/inputs.ts'
import type { ImportReport } from '../../protocol/iptv.ts'
import { PlaylistReader, type Entry } from './m3u.ts'
import { passOver } from './report.ts'
import type { Source } from './source.ts'
import { textOf } from './text.ts'

const KEY_CHARS = 11

export type KeyedEntry = Entry & { key: string }

export interface Playlist {
  entries: KeyedEntry[]
  guide?: string
}

/**
 * Numbers, locks and bookings hang on a key, so it must outlast a refresh, in which URLs and order often change.
 * It is made of the least that tells an entry from the others.
 */
function withKeys(entries: Entry[]): KeyedEntry[] {
  const counts = new Map<string, number>()
  const count = (mark: string): number => counts.set(mark, (counts.get(mark) ?? 0) + 1).get(mark) ?? 0
  for (const { guideId, name } of entries) count(guideId ?? name)
  return entries.map((entry) => {
    const { guideId, name, group } = entry
    const full = [guideId, name, group].join('\n')
    const mark = counts.get(guideId ?? name) === 1 ? (guideId ?? name) : `${full}\n${count(full)}`
    return Object.assign(entry, { key: createHash('sha256').update(mark).digest('base64url').slice(0, KEY_CHARS) })
  })
}

export async function readPlaylist({ bytes, url }: Source, report: ImportReport): Promise<Playlist> {
  const entries: Entry[] = []
  const reader = new PlaylistReader(url, {
    onEntry(entry, line) {
      if (entries.length < INPUT_LIMITS.channels) entries.push(entry)
      else passOver(report, line, `the playlist is over the limit of ${INPUT_LIMITS.channels} channels`)
    },
    onBroken: (line, cause) => passOver(report, line, cause),
  })
  for await (const piece of textOf(bytes)) reader.write(piece)
  reader.end()
  // An empty answer is how many providers fail, and must not wipe the list.
  if (!entries.length) throw new Error(reader.hasHeader ? 'it lists no channels' : 'it is not an M3U playlist')
  report.taken = entries.length
  return { entries: withKeys(entries), guide: reader.guide }
}

export function channelOf({ key, name, number, url, headers, logo, group, isRadio }: KeyedEntry): InputChannel {
  const kind = isRadio ? 'radio' : undefined
  return { key, name, number, kind, url, headers: headers && Object.fromEntries(headers), logo, group }
}
