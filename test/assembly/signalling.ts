import * as make from '../../runtime/bench/generator/index.ts'
import { MultiplexTables } from '../../runtime/host/parser/multiplex-tables.ts'
import { parse } from './parse.ts'

export const hex = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex')
export const raw = (bytes: string) => Buffer.from(bytes, 'latin1')
export const field = (bytes: string) => make.sized(raw(bytes))

/** What the parser and the multiplex's tables make of sections, each with its PID. */
export function broadcast(...sections: [pid: number, section: make.Bytes][]) {
  const packetiser = new make.Packetiser()
  const parsed = parse(...sections.map(([pid, section]) => packetiser.sections(pid, [section])))
  const tables = new MultiplexTables()
  for (const event of parsed.events) tables.take(event)
  return { ...parsed, multiplex: tables.describe(), guide: parsed.all('eit').flatMap(({ events }) => events) }
}

export const NOON = Date.UTC(2024, 5, 1, 12)

/** An EIT with one event of service 1, for an hour from noon. */
export function eventSection(ids: make.MultiplexIds, ...descriptors: make.Bytes[]): Buffer {
  const event = { eventId: 1, startMs: NOON, durationMs: 3_600_000, descriptors }
  return make.eit({ ...ids, serviceId: 1, tableId: 0x4e, events: [event] })
}
