// A stream of nothing but guide, read as far as titles and summaries in Unicode, beside libdvbpsi.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Parser } from '../../runtime/host/parser/parser.ts'
import type { Figure } from './measure.ts'
import { best, blocksOf, compare, inFolder, runPeer, type Work } from './parser/contest.ts'
import { guide } from './parser/streams.ts'

/** Ten minutes of a schedule that comes round every 30 seconds (TS 101 211 §4.4). */
const BROADCAST_ROUNDS = 20

function read(blocks: Buffer[]): Work {
  const work = { items: 0, bytes: 0 }
  const parser = new Parser((sections) => {
    for (const section of sections) {
      if (section.type !== 'eit') continue
      work.items += section.events.length
      // The peer counts UTF-8, in which each summary's one accented letter takes a second byte.
      for (const { title, summary } of section.events) work.bytes += title.length + summary.length + 1
    }
  })
  for (const block of blocks) parser.push(block)
  parser.end()
  parser.close()
  return work
}

function contest(what: string, stream: Buffer, atLeast: number): Figure {
  const blocks = blocksOf(stream)
  return inFolder((folder) => {
    const path = join(folder, 'guide.ts')
    writeFileSync(path, stream)
    return compare(
      what,
      stream,
      best(() => read(blocks)),
      runPeer('libdvbpsi', path),
      atLeast,
    )
  })
}

export default function (): Figure[] {
  return [
    contest('a guide as broadcast, beside libdvbpsi', guide(BROADCAST_ROUNDS), 8),
    contest('a guide of new sections, beside libdvbpsi', guide(1), 2),
  ]
}
