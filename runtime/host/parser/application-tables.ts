import type { Ait } from '../../protocol/data.ts'
import type { Multiplex } from '../../protocol/multiplex.ts'
import type { ServiceSignalling, SignalledApplication } from '../../protocol/signalling.ts'
import { applicationsOf } from './data-report.ts'
import { Table } from './table.ts'

const PRIVATE_SECTIONS = 0x05
/** Far above any real multiplex; a stream that invents more cannot fill the memory. */
const MAX_TABLES = 256
const MAX_SECTIONS = 8
const MAX_SERVICE_PIDS = 8
const MAX_PID_APPLICATIONS = 64

/** Gathers one stream's AITs, and shares them out among its services. */
export class ApplicationTables {
  /** By PID, and then by application type. */
  readonly #tables = new Map<number, Map<number, Table<Ait>>>()
  #tableCount = 0
  readonly #applications = new Map<number, SignalledApplication[]>()
  /** As JSON, by service id. */
  #told = new Map<number, string>()

  /** True if the applications may have changed. Those under test are not for viewers' receivers. */
  take(ait: Ait): boolean {
    if (ait.isTest || ait.section >= MAX_SECTIONS) return false
    const byType = this.#tables.get(ait.pid) ?? new Map<number, Table<Ait>>()
    if (!byType.has(ait.applicationType)) {
      if (this.#tableCount >= MAX_TABLES) return false
      this.#tableCount++
      this.#tables.set(ait.pid, byType.set(ait.applicationType, new Table()))
    }
    byType.get(ait.applicationType)?.add(ait, ait.applicationType)
    const applications = [...byType.values()]
      .flatMap((table) => table.sections.flatMap(applicationsOf))
      .slice(0, MAX_PID_APPLICATIONS)
      .map(({ organisationId, applicationId, type, controlCode, name, url }) => {
        return { organisationId, applicationId, type, controlCode, name, url }
      })
    this.#applications.set(ait.pid, applications)
    return true
  }

  /** What differs from the last time that it was asked. */
  changes({ originalNetworkId = 0, transportStreamId = 0, services }: Multiplex): ServiceSignalling[] {
    const told = this.#told
    this.#told = new Map()
    return services.flatMap(({ serviceId, programme }) => {
      if (!programme) return []
      const tracks = programme.tracks.filter(({ streamType }) => streamType === PRIVATE_SECTIONS)
      const lists = tracks
        .slice(0, MAX_SERVICE_PIDS)
        .map(({ pid }) => [pid, this.#applications.get(pid) ?? null] as const)
      const signalling = {
        service: { originalNetworkId, transportStreamId, serviceId },
        byPid: Object.fromEntries(lists),
      }
      const json = JSON.stringify(signalling)
      this.#told.set(serviceId, json)
      return json === told.get(serviceId) ? [] : [signalling]
    })
  }
}
