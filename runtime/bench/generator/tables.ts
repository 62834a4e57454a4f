// One section of each table but the EIT.

import { concat, dvbTime, loop, uint16, type Bytes } from './fields.ts'
import { longSection, shortSection, type Versioning } from './sections.ts'

export const PID = { pat: 0x00, cat: 0x01, nit: 0x10, sdt: 0x11, eit: 0x12, time: 0x14, null: 0x1fff } as const
export const RUNNING = 4

export interface Described {
  descriptors?: readonly Bytes[]
}

export interface MultiplexIds {
  transportStreamId: number
  originalNetworkId: number
}

export interface PmtStream extends Described {
  streamType: number
  pid: number
}

export interface SdtService extends Described {
  serviceId: number
  hasSchedule?: boolean
  hasPresentFollowing?: boolean
  runningStatus?: number
  scrambled?: boolean
}

const pidField = (pid: number): number[] => uint16(0xe000 | pid)

/** ISO/IEC 13818-1 §2.4.4.3. Programme 0 names the NIT's PID. */
export function pat(
  table: Versioning & { transportStreamId: number; programs: readonly { serviceId: number; pmtPid: number }[] },
): Buffer {
  const body = table.programs.flatMap(({ serviceId, pmtPid }) => [...uint16(serviceId), ...pidField(pmtPid)])
  return longSection(0x00, table.transportStreamId, body, table)
}

/** ISO/IEC 13818-1 §2.4.4.6 */
export function cat(table: Versioning & Described): Buffer {
  return longSection(0x01, 0xffff, concat(...(table.descriptors ?? [])), table)
}

/** ISO/IEC 13818-1 §2.4.4.8. The PCR is on the first stream by default. */
export function pmt(
  table: Versioning & Described & { serviceId: number; pcrPid?: number; streams: readonly PmtStream[] },
): Buffer {
  const { serviceId, streams, pcrPid = streams[0]?.pid ?? PID.null } = table
  const entries = streams.map((stream) => concat([stream.streamType], pidField(stream.pid), loop(stream.descriptors)))
  return longSection(0x02, serviceId, concat(pidField(pcrPid), loop(table.descriptors), ...entries), table)
}

/** EN 300 468 §5.2.1 */
export function nit(
  table: Versioning &
    Described & { networkId: number; other?: boolean; multiplexes: readonly (MultiplexIds & Described)[] },
): Buffer {
  const entries = table.multiplexes.map(({ transportStreamId, originalNetworkId, descriptors }) =>
    concat(uint16(transportStreamId), uint16(originalNetworkId), loop(descriptors)),
  )
  return longSection(table.other ? 0x41 : 0x40, table.networkId, concat(loop(table.descriptors), loop(entries)), table)
}

/** EN 300 468 §5.2.3 */
export function sdt(table: Versioning & MultiplexIds & { other?: boolean; services: readonly SdtService[] }): Buffer {
  const entries = table.services.map((service) => {
    const { hasSchedule = false, hasPresentFollowing = false, runningStatus = RUNNING, scrambled = false } = service
    return concat(
      uint16(service.serviceId),
      [0xfc | (Number(hasSchedule) << 1) | Number(hasPresentFollowing)],
      loop(service.descriptors, (runningStatus << 1) | Number(scrambled)),
    )
  })
  const body = concat(uint16(table.originalNetworkId), [0xff], ...entries)
  return longSection(table.other ? 0x46 : 0x42, table.transportStreamId, body, table)
}

/** EN 300 468 §5.2.5 */
export function tdt(timeMs: number): Buffer {
  return shortSection(0x70, dvbTime(timeMs))
}

/** EN 300 468 §5.2.6 */
export function tot(timeMs: number, descriptors: readonly Bytes[] = []): Buffer {
  return shortSection(0x73, concat(dvbTime(timeMs), loop(descriptors)), { crc: true })
}
