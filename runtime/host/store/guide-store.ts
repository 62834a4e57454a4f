import type { Database, Statement } from 'better-sqlite3'
import type { Handlers } from '../../protocol/calls.ts'
import type { GuideServices } from '../../protocol/guide.ts'
import type { Eit, GuideEvent, Triplet } from '../../protocol/tables.ts'
import { messageOf } from '../files.ts'

export const GUIDE_TABLES = `
   CREATE TABLE events (
     service INTEGER NOT NULL, -- The network, transport stream and service ids, 16 bits each.
     event_id INTEGER NOT NULL,
     start_ms INTEGER NOT NULL,
     duration_ms INTEGER NOT NULL,
     details TEXT NOT NULL,
     PRIMARY KEY (service, event_id)
   ) STRICT;
   CREATE INDEX events_by_time ON events (service, start_ms);`

interface EventRow extends Pick<GuideEvent, 'eventId' | 'startMs' | 'durationMs'> {
  details: string
}

function serviceKey({ originalNetworkId, transportStreamId, serviceId }: Triplet): number {
  return (originalNetworkId * 0x10000 + transportStreamId) * 0x10000 + serviceId
}

export class GuideStore {
  readonly services: Handlers<GuideServices> = {
    'store.findEvents': ({ service, fromMs, toMs, limit }) => this.find(service, fromMs, toMs, limit),
  }
  readonly #save: Statement
  readonly #removeOverlapped: Statement
  readonly #find: Statement<[number, number, number, number], EventRow>

  constructor(
    private readonly database: Database,
    private readonly log: (text: string) => void,
  ) {
    const overlapping = 'service = ? AND start_ms + duration_ms > ? AND start_ms < ?'
    this.#save = database.prepare('INSERT OR REPLACE INTO events VALUES (?, ?, ?, ?, ?)')
    this.#removeOverlapped = database.prepare(
      'DELETE FROM events WHERE service = ? AND start_ms >= ? AND start_ms + duration_ms <= ?',
    )
    this.#find = database.prepare(
      `SELECT event_id AS eventId, start_ms AS startMs, duration_ms AS durationMs, details
       FROM events WHERE ${overlapping} ORDER BY start_ms LIMIT ?`,
    )
  }

  /** A failure, such as a full disk, is logged: the air sends the guide again, and the picture must go on. */
  save(sections: Eit[]): void {
    try {
      if (sections.length) this.database.transaction(() => sections.forEach((section) => this.#saveSection(section)))()
    } catch (error) {
      this.log(`The guide was not stored: ${messageOf(error)}`)
    }
  }

  find(service: Triplet, fromMs: number, toMs: number, limit: number): GuideEvent[] {
    const rows = this.#find.all(serviceKey(service), fromMs, toMs, limit)
    return rows.map(({ details, ...columns }) => ({ ...(JSON.parse(details) as GuideEvent), ...columns }))
  }

  #saveSection(section: Eit): void {
    const service = serviceKey(section)
    for (const { eventId, startMs, durationMs, ...details } of section.events) {
      this.#removeOverlapped.run(service, startMs, startMs + durationMs)
      this.#save.run(service, eventId, startMs, durationMs, JSON.stringify(details))
    }
  }
}
