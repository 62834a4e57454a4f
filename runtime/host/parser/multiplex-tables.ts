import type {
  Awaited,
  Multiplex,
  Programme,
  Protection,
  Service,
  ServiceKind,
  Standard,
} from '../../protocol/multiplex.ts'
import type { Emergency, IsdbVariant, ParserEvent, Pat, Pmt, Sdt } from '../../protocol/tables.ts'
import { AtscChannels } from './atsc-channels.ts'
import { dvbNumbering, isdbNumbering } from './channel-numbers.ts'
import { NetworkTables } from './network-tables.ts'
import { Table } from './table.ts'

const NIT_PID = 0x10
const EIT_PID = 0x12
/** Far above any real multiplex; a stream that invents more cannot fill the memory. */
const MAX_SERVICES = 1024
const MAX_STREAM_IDS = 16
const FIRST_ENGINEERING_SERVICE = 0xfff0

/** EN 300 468 table 87. */
function kindOf(serviceType: number | undefined): ServiceKind | undefined {
  if (serviceType === undefined) return undefined
  if ([0x01, 0x11, 0x16, 0x19, 0x1c, 0x1f, 0x20, 0x21].includes(serviceType)) return 'tv'
  return [0x02, 0x07, 0x0a].includes(serviceType) ? 'radio' : undefined
}

export function programmeOf(pmt: Pmt): Programme {
  const caSystems = [pmt, ...pmt.tracks].flatMap((owner) => owner.caSystems)
  return {
    pcrPid: pmt.pcrPid,
    caSystemIds: [...new Set(caSystems.map(({ systemId }) => systemId))].sort((a, b) => a - b),
    tracks: pmt.tracks.map(({ caSystems: _, ...track }) => track),
  }
}

function protectionOf({ version, caSystems, tracks }: Pmt): Protection {
  const own = tracks.filter((track) => track.caSystems.length).map((track) => [track.pid, track.caSystems] as const)
  return { version, common: caSystems, byPid: Object.fromEntries(own) }
}

/** Gathers one stream's sections into a description of its multiplex. */
export class MultiplexTables {
  standard: Standard = 'mpeg'
  readonly #pat = new Table<Pat>()
  /** By transport stream, newest last: the parser does not tell of one again when a stream goes back to it. */
  readonly #sdts = new Map<number, Table<Sdt>>()
  readonly #network = new NetworkTables()
  readonly #atsc = new AtscChannels()
  #isdbVariant: IsdbVariant | undefined
  /** By service and PID, since a PMT can come before the PAT that says which PID counts. */
  readonly #pmts = new Map<string, Pmt>()
  readonly #signallingPids = new Set<number>()
  readonly #scrambledPids = new Map<number, 'even' | 'odd' | undefined>()
  readonly #presentFollowing = new Set<string>()

  /** True if the description may have changed. */
  take(event: ParserEvent): boolean {
    if (this.#atsc.take(event)) {
      this.standard = 'atsc'
      return true
    }
    if (this.standard === 'mpeg' && ['sdt', 'nit', 'eit', 'time'].includes(event.type)) this.standard = 'dvb'
    switch (event.type) {
      case 'pat':
        this.#pat.add(event, event.transportStreamId)
        return true
      case 'pmt': {
        const key = `${event.serviceId}.${event.pid}`
        if (this.#pmts.size < MAX_SERVICES || this.#pmts.has(key)) this.#pmts.set(key, event)
        return true
      }
      case 'sdt':
        if (event.actual) this.#takeSdt(event)
        return event.actual
      case 'nit':
        if (event.actual) this.#network.nit.add(event, event.networkId)
        return event.actual
      case 'bat':
        this.#network.takeBat(event)
        return true
      case 'isdb':
        this.standard = 'isdb'
        this.#isdbVariant = event.variant
        return true
      case 'eit': {
        const isFirst =
          event.actual && !event.isSchedule && !this.#presentFollowing.has(`${event.serviceId}.${event.section}`)
        if (isFirst && event.section < 2) this.#presentFollowing.add(`${event.serviceId}.${event.section}`)
        return isFirst
      }
      case 'scrambling':
        if (event.scrambled) this.#scrambledPids.set(event.pid, event.parity)
        else this.#scrambledPids.delete(event.pid)
        return true
      case 'signalling':
        this.#signallingPids.add(event.pid)
        return true
      default:
        return false
    }
  }

  describe(): Multiplex {
    const [sdt] = this.#sdt.sections
    const transportStreamId =
      this.#pat.sections[0]?.transportStreamId ?? sdt?.transportStreamId ?? this.#atsc.transportStreamId
    const entries = this.#network.entries(transportStreamId, sdt?.originalNetworkId)
    const bouquets = this.#network.bouquets(transportStreamId, sdt?.originalNetworkId)
    const bouquetEntries = bouquets.flatMap((bouquet) => bouquet.entries)
    const services = this.#services().map((service) => {
      const { serviceId } = service
      const names = bouquets
        .filter((bouquet) => bouquet.entries.some(({ serviceIds }) => serviceIds?.includes(serviceId)))
        .flatMap(({ name }) => name ?? [])
      // The engineering service carries the receivers' software, and has no name and no number.
      const numbering = !this.#isdbVariant
        ? dvbNumbering(serviceId, [...entries, ...bouquetEntries])
        : serviceId < FIRST_ENGINEERING_SERVICE && isdbNumbering(this.#isdbVariant, serviceId, entries)
      return { ...service, ...numbering, ...(names.length > 0 && { bouquets: names }) }
    })
    const { neighbours } = this.#network
    const emergencies = this.#emergencies(services)
    const parities = [...this.#scrambledPids].flatMap(([pid, parity]) => (parity ? [[pid, parity] as const] : []))
    return {
      standard: this.standard,
      transportStreamId,
      originalNetworkId: sdt?.originalNetworkId ?? entries[0]?.originalNetworkId,
      networkName: this.#network.nit.sections.find((nit) => nit.name)?.name,
      services,
      ...(neighbours.length > 0 && { neighbours }),
      ...(emergencies.length > 0 && { emergencies }),
      scrambledPids: [...this.#scrambledPids.keys()],
      ...(parities.length > 0 && { parities: Object.fromEntries(parities) }),
      awaited: this.#awaited(services),
    }
  }

  #takeSdt(sdt: Sdt): void {
    const table = this.#sdts.get(sdt.transportStreamId) ?? new Table()
    table.add(sdt, sdt.transportStreamId)
    this.#sdts.delete(sdt.transportStreamId)
    if (this.#sdts.size >= MAX_STREAM_IDS) this.#sdts.clear()
    this.#sdts.set(sdt.transportStreamId, table)
  }

  /** The one that agrees with the PAT, or else the newest. */
  get #sdt(): Table<Sdt> {
    const agreed = this.#sdts.get(this.#pat.sections[0]?.transportStreamId ?? -1)
    return agreed ?? [...this.#sdts.values()].at(-1) ?? new Table()
  }

  /** Each once, though the NIT and several PMTs may carry it. */
  #emergencies(services: Service[]): Emergency[] {
    if (!this.#isdbVariant) return []
    const pmts = services.flatMap(({ serviceId, pmtPid }) => this.#pmts.get(`${serviceId}.${pmtPid}`) ?? [])
    const all = [...this.#network.nit.sections, ...pmts].flatMap(({ emergencies }) => emergencies ?? [])
    return [...new Map(all.map((emergency) => [JSON.stringify(emergency), emergency])).values()]
  }

  #services(): Service[] {
    const services = new Map<number, Service>()
    const update = (serviceId: number, fields: Partial<Service>): void => {
      const service = services.get(serviceId)
      if (service || services.size < MAX_SERVICES)
        services.set(serviceId, { serviceId, usesCa: false, ...service, ...fields })
    }
    for (const { serviceId, name, provider, serviceType, usesCa, announcements } of this.#sdt.sections.flatMap(
      (sdt) => sdt.services,
    )) {
      update(serviceId, { name, provider, kind: kindOf(serviceType), usesCa, ...(announcements && { announcements }) })
    }
    for (const service of this.#atsc.services) update(service.serviceId, service)
    const programs = this.#pat.sections.length
      ? this.#pat.sections.flatMap((pat) => pat.programs)
      : [...this.#pmts.values()].map(({ serviceId, pid }) => ({ serviceId, pmtPid: pid }))
    for (const { serviceId, pmtPid } of programs) {
      const pmt = this.#pmts.get(`${serviceId}.${pmtPid}`)
      const programme = pmt && programmeOf(pmt)
      update(serviceId, programme ? { pmtPid, programme, usesCa: programme.caSystemIds.length > 0 } : { pmtPid })
      if (pmt && programme?.caSystemIds.length) update(serviceId, { protection: protectionOf(pmt) })
    }
    return [...services.values()].sort((a, b) => a.serviceId - b.serviceId)
  }

  #awaited(services: Service[]): Awaited[] {
    const promisesNit =
      this.#signallingPids.has(NIT_PID) || this.#pat.sections.some((pat) => pat.networkPid !== undefined)
    const lacksEvents = ({ serviceId, programme }: Service): boolean =>
      programme !== undefined && ![0, 1].every((section) => this.#presentFollowing.has(`${serviceId}.${section}`))
    const atsc = this.#atsc
    const missing: Record<Awaited, boolean> = {
      programs: !this.#pat.isComplete,
      tracks: services.some(({ pmtPid, programme }) => pmtPid !== undefined && !programme),
      names: !(atsc.isPresent ? atsc : this.#sdt).isComplete,
      numbers: !atsc.isPresent && promisesNit && !this.#network.nit.isComplete,
      events: atsc.isPresent
        ? atsc.promisesEvents && services.filter(({ name }) => name).some(lacksEvents)
        : this.#signallingPids.has(EIT_PID) && services.some(lacksEvents),
    }
    return (Object.keys(missing) as Awaited[]).filter((what) => missing[what])
  }
}
