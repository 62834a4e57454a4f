// The streams that the parser is timed on.

import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import * as air from '../../../runtime/bench/generator/index.ts'

export const PLAYED_PIDS = [0x100, 0x101]
const SECTIONS = 64
const EVENTS_PER_SECTION = 6
const HOUR_MS = 3_600_000
const NOW_MS = Date.UTC(2025, 0, 6)

function ffmpeg(options: string, ...rest: string[]): void {
  execFileSync('ffmpeg', ['-v', 'error', ...options.split(' '), ...rest])
}

/** Writes a recording of H.264 and AAC at about 8 Mbit/s, for each of the sizes, and gives their paths. */
export function recordings(folder: string, sizesMb: number[]): string[] {
  const clip = join(folder, 'clip.mp4')
  ffmpeg(
    '-f lavfi -i testsrc2=size=640x360:rate=25,noise=alls=20:allf=t -f lavfi -i sine=sample_rate=48000 -t 2 ' +
      '-c:v libx264 -preset ultrafast -b:v 8M -maxrate 8M -bufsize 4M -c:a aac -ac 2',
    clip,
  )
  return sizesMb.map((sizeMb) => {
    const path = join(folder, `${sizeMb}.ts`)
    ffmpeg('-stream_loop -1 -i', clip, '-c', 'copy', '-fs', String(sizeMb * 1e6), path)
    return path
  })
}

/** In ISO 6937, where an accent comes before its letter. */
const SUMMARY =
  'A fishing town wakes to find its harbour empty, and the owner of the caf\xc2e knows more than she says. ' +
  'With the tide due at noon, the inspector has one morning to learn why.'

/** Eight days of programmes for 60 services, sent `rounds` times. */
export function guide(rounds: number): Buffer {
  const sections = Array.from({ length: 60 }, (_, service) => {
    const events = Array.from({ length: SECTIONS * EVENTS_PER_SECTION }, (_, eventId) => {
      const title = Buffer.from(`The Harbour, part ${service}.${eventId}`)
      const descriptors = [air.shortEventDescriptor({ title, summary: Buffer.from(SUMMARY, 'latin1') })]
      return { eventId, startMs: NOW_MS + (eventId * HOUR_MS) / 2, durationMs: HOUR_MS / 2, descriptors }
    })
    const ids = { originalNetworkId: 1, transportStreamId: 1, serviceId: service + 1, tableId: 0x50 }
    const table = Array.from({ length: SECTIONS }, (_, sectionNumber) =>
      air.eit({ ...ids, sectionNumber, lastSectionNumber: SECTIONS - 1, events: events.splice(0, EVENTS_PER_SECTION) }),
    )
    // libdvbpsi holds a table back until its last section comes round again.
    return [...table, table[0], table[SECTIONS - 1]]
  }).flat()
  const packets = new air.Packetiser()
  return Buffer.concat(Array.from({ length: rounds }, () => packets.sections(air.PID.eit, sections)))
}
