import type { Ait } from '../../protocol/data.ts'
import type { Multiplex } from '../../protocol/multiplex.ts'
import { YAGI_APPLICATION_TYPE } from '../../protocol/signalling.ts'
import type { ApplicationEntry, LaunchDetails, PackageSource, ServiceSignalling } from '../../protocol/signalling.ts'
import { applicationsOf, type ReportedApplication } from './data-report.ts'
import { Table } from './table.ts'

const PRIVATE_SECTIONS = 0x05
const CAROUSEL_STREAM_TYPES = [0x0b, 0x0d]
const OBJECT_CAROUSEL = 1
const HTTP = 3
/** Far above any real multiplex; a stream that invents more cannot fill the memory. */
const MAX_TABLES = 256
const MAX_SECTIONS = 8
const MAX_SERVICE_PIDS = 8
const MAX_PID_APPLICATIONS = 64
const MAX_SOURCES = 4

type Found = ReportedApplication & { version: number }

/** `pids` are those of the service's carousels. One in another service is passed over. */
function launchOf(found: Found, pids: number[]): LaunchDetails {
  const { priority = 0, isServiceBound = true, version, path = '' } = found
  const sources = found.transports.flatMap(({ protocol, service, urls = [] }): PackageSource[] => {
    if (protocol === HTTP) return urls.map(({ base, extensions }) => ({ url: base + (path || (extensions[0] ?? '')) }))
    if (protocol !== OBJECT_CAROUSEL || service || !pids.length) return []
    return [{ pids, path: path.replace(/^\/*/, '/') }]
  })
  return { priority, isServiceBound, version, sources: sources.slice(0, MAX_SOURCES) }
}

function entryOf(found: Found, carouselPids: number[]): ApplicationEntry {
  const { organisationId, applicationId, type, controlCode, name, url } = found
  const launch = type === YAGI_APPLICATION_TYPE ? launchOf(found, carouselPids) : undefined
  return { organisationId, applicationId, type, controlCode, name, url, launch }
}

/** Gathers one stream's AITs, and shares them out among its services. */
export class ApplicationTables {
  /** By PID, and then by application type. */
  readonly #tables = new Map<number, Map<number, Table<Ait>>>()
  #tableCount = 0
  readonly #applications = new Map<number, Found[]>()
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
      .flatMap((table) => table.sections)
      .flatMap((section) => applicationsOf(section).map((found) => ({ ...found, version: section.version })))
      .slice(0, MAX_PID_APPLICATIONS)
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
      const carouselPids = programme.tracks
        .flatMap(({ pid, streamType }) => (CAROUSEL_STREAM_TYPES.includes(streamType) ? pid : []))
        .slice(0, MAX_SERVICE_PIDS)
      const lists = tracks
        .slice(0, MAX_SERVICE_PIDS)
        .map(
          ({ pid }) =>
            [pid, this.#applications.get(pid)?.map((found) => entryOf(found, carouselPids)) ?? null] as const,
        )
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
