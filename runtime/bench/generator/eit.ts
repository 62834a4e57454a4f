// Event information (EN 300 468 §5.2.4), laid out as TS 101 211 §4.1.4 has it.

import { bcdDuration, concat, DAY_MS, dvbTime, loop, uint16, type Bytes } from './fields.ts'
import { longSection, type Versioning } from './sections.ts'
import { RUNNING, type Described, type MultiplexIds } from './tables.ts'

const NOT_RUNNING = 1
const SEGMENT_MS = DAY_MS / 8
const SEGMENTS_PER_TABLE = 32
const SECTIONS_PER_SEGMENT = 8
const SCHEDULE_TABLES = 16
/** A section's 4096 bytes, less its header and CRC. */
const MAX_EVENT_BYTES = 4096 - 14 - 4

export interface EitEvent extends Described {
  eventId: number
  startMs: number
  durationMs: number
  runningStatus?: number
  scrambled?: boolean
}

export interface EitService extends MultiplexIds {
  serviceId: number
  version?: number
  /** True when sent on a multiplex that does not carry the service. */
  other?: boolean
}

type Placing = Versioning & { tableId: number; segmentLastSectionNumber?: number; lastTableId?: number }

function encodeEvent(event: EitEvent): Buffer {
  const flags = ((event.runningStatus ?? 0) << 1) | Number(event.scrambled ?? false)
  return concat(
    uint16(event.eventId),
    dvbTime(event.startMs),
    bcdDuration(event.durationMs),
    loop(event.descriptors, flags),
  )
}

function section(table: EitService & Placing, events: Bytes[]): Buffer {
  const { tableId, lastTableId = tableId, sectionNumber = 0, lastSectionNumber = sectionNumber } = table
  const ids = [...uint16(table.transportStreamId), ...uint16(table.originalNetworkId)]
  const body = concat(ids, [table.segmentLastSectionNumber ?? lastSectionNumber, lastTableId], ...events)
  return longSection(tableId, table.serviceId, body, table)
}

/** One section, placed by the caller. */
export function eit(table: Omit<EitService, 'other'> & Placing & { events: readonly EitEvent[] }): Buffer {
  return section(table, table.events.map(encodeEvent))
}

/** Both sections; one without its event is empty. */
export function eitPresentFollowing(table: EitService & { present?: EitEvent; following?: EitEvent }): Buffer[] {
  return [table.present, table.following].map((event, sectionNumber) =>
    section(
      { ...table, tableId: table.other ? 0x4f : 0x4e, sectionNumber, lastSectionNumber: 1 },
      event ? [encodeEvent({ runningStatus: sectionNumber ? NOT_RUNNING : RUNNING, ...event })] : [],
    ),
  )
}

/** A segment's events, section by section. An empty segment still has one section. */
function fillSegment(events: readonly EitEvent[]): Buffer[][] {
  const sections: Buffer[][] = [[]]
  let size = 0
  for (const event of events.map(encodeEvent)) {
    size += event.length
    if (size > MAX_EVENT_BYTES) {
      sections.push([])
      size = event.length
    }
    sections.at(-1)?.push(event)
  }
  if (sections.length > SECTIONS_PER_SEGMENT) throw new RangeError('Three hours of events do not fit in eight sections')
  return sections
}

/** Every section of a schedule, in segments of three hours from the UTC midnight before `nowMs`; earlier events are left out. */
export function eitSchedule(table: EitService & { nowMs: number; events: readonly EitEvent[] }): Buffer[] {
  const midnightMs = table.nowMs - (table.nowMs % DAY_MS)
  const bySegment: (EitEvent[] | undefined)[] = [[]]
  for (const event of table.events.toSorted((a, b) => a.startMs - b.startMs))
    if (event.startMs >= midnightMs)
      (bySegment[Math.floor((event.startMs - midnightMs) / SEGMENT_MS)] ??= []).push(event)
  const tableCount = Math.ceil(bySegment.length / SEGMENTS_PER_TABLE)
  if (tableCount > SCHEDULE_TABLES) throw new RangeError('A schedule reaches 64 days ahead at most')

  const segments = Array.from(bySegment, (events = []) => fillSegment(events))
  const firstTableId = table.other ? 0x60 : 0x50
  const lastSectionOf = (segment: number): number =>
    (segment % SEGMENTS_PER_TABLE) * SECTIONS_PER_SEGMENT + (segments[segment]?.length ?? 1) - 1
  return segments.flatMap((sections, segment) => {
    const tableIndex = Math.floor(segment / SEGMENTS_PER_TABLE)
    const placing = {
      ...table,
      tableId: firstTableId + tableIndex,
      lastTableId: firstTableId + tableCount - 1,
      segmentLastSectionNumber: lastSectionOf(segment),
      lastSectionNumber: lastSectionOf(Math.min(segments.length, (tableIndex + 1) * SEGMENTS_PER_TABLE) - 1),
    }
    const first = (segment % SEGMENTS_PER_TABLE) * SECTIONS_PER_SEGMENT
    return sections.map((events, index) => section({ ...placing, sectionNumber: first + index }, events))
  })
}
