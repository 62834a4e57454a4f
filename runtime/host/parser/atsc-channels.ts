import type { Vct, VirtualChannel } from '../../protocol/atsc.ts'
import type { Service, ServiceKind } from '../../protocol/multiplex.ts'
import type { ParserEvent } from '../../protocol/tables.ts'
import { textOf } from './atsc-text.ts'
import { Table } from './table.ts'

const INACTIVE = 0
const ANALOGUE = 0xffff
const EIT_0 = 0x100
/** A/53 part 1, table 4.1. */
const KINDS: Record<number, ServiceKind> = { 2: 'tv', 3: 'radio', 4: 'data', 5: 'data' }

/** What the MGT and the virtual channel tables say of one multiplex. */
export class AtscChannels {
  /** Whether the stream has shown itself to be ATSC. */
  isPresent = false
  /** Whether the MGT lists the events of the next three hours. */
  promisesEvents = false
  readonly #tables = { tvct: new Table<Vct>(), cvct: new Table<Vct>() }

  /** True if the description may have changed. */
  take(event: ParserEvent): boolean {
    if (event.type === 'mgt') this.promisesEvents = event.tables.some(({ tableType }) => tableType === EIT_0)
    else if (event.type === 'tvct' || event.type === 'cvct')
      this.#tables[event.type].add(event, event.transportStreamId)
    else if (event.type !== 'stt' || this.isPresent) return false
    this.isPresent = true
    return true
  }

  get isComplete(): boolean {
    return this.#table.isComplete
  }

  get transportStreamId(): number | undefined {
    return this.#table.sections[0]?.transportStreamId
  }

  /** Those on the air in this multiplex. A table may list other multiplexes' channels too. */
  get channels(): VirtualChannel[] {
    const { transportStreamId } = this
    const all = this.#table.sections
      .flatMap(({ channels }) => channels)
      .filter(({ serviceId }) => serviceId !== INACTIVE && serviceId !== ANALOGUE)
    // A translator may relabel the stream and leave its channels' entries as they were.
    const namesOneStream = new Set(all.map((channel) => channel.transportStreamId)).size === 1
    return namesOneStream ? all : all.filter((channel) => channel.transportStreamId === transportStreamId)
  }

  get services(): Service[] {
    return this.channels.map(({ serviceId, name, longName, major, minor, serviceType, usesCa, isHidden }) => ({
      serviceId,
      name: name.trim() || textOf(longName),
      number: minor === undefined ? `${major}` : `${major}.${minor}`,
      kind: KINDS[serviceType],
      usesCa,
      ...(isHidden && { isHidden }),
    }))
  }

  /** A cable system that passes a station's table on adds its own, with the numbers that its viewers know. */
  get #table(): Table<Vct> {
    return this.#tables.cvct.sections.length ? this.#tables.cvct : this.#tables.tvct
  }
}
