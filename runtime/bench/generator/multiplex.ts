// Services and their clips, as one transport stream whose end joins its start.

import { TICKS_PER_MS, type Clip } from './clips.ts'
import { componentBursts, type Component } from './components.ts'
import { channelNumberDescriptors, languageDescriptor, networkNameDescriptor } from './descriptors.ts'
import { serviceDescriptor, serviceListDescriptor, terrestrialDeliveryDescriptor } from './descriptors.ts'
import { concat, type Bytes, type Text } from './fields.ts'
import { interleave, type Burst } from './interleave.ts'
import { Packetiser } from './packetiser.ts'
import { pesPacket } from './pes.ts'
import { Scrambler, scramblingDescriptors, type Scrambling } from './scrambling.ts'
import { cat, nit, pat, PID, pmt, sdt, type Described, type MultiplexIds, type SdtService } from './tables.ts'

/** The shortest time that holds whole frames of every codec. */
const SHORTEST_LOOP_MS = 960
const PCR_PERIOD_MS = 40
const PSI_PERIOD_MS = 100
const SI_PERIOD_MS = 500
/** How long a frame waits in the decoder's buffer. */
const LEAD_TICKS = 300 * TICKS_PER_MS
const MAX_AUDIO_PES_TICKS = 120 * TICKS_PER_MS
const FIRST_PMT_PID = 0x100
const PIDS_PER_SERVICE = 0x10
const TELEVISION = 1
const RADIO = 2

export interface Stream extends Described {
  /** Repeated or cut to fill the loop. */
  clip: Clip
  language?: string
}

/** Service n, from 0, has its PMT on PID 0x100 + 0x10 n and its streams on the next PIDs. The first has the PCR. */
export interface Service extends SdtService {
  name: Text
  provider?: Text
  /** The logical channel number. */
  number?: number
  /** By default television if it has video, and otherwise radio. */
  type?: number
  streams: readonly Stream[]
  /** Streams of sections, on the PIDs after those of `streams`. */
  components?: readonly Component[]
  /** For the PMT; `descriptors` are for the SDT. */
  programDescriptors?: readonly Bytes[]
  /** Its ECMs are on the last of its 16 PIDs. */
  scrambling?: Scrambling
}

export interface Multiplex {
  transportStreamId?: number
  originalNetworkId?: number
  /** Given in the NIT, as a DVB-T channel. */
  frequencyHz?: number
  services: readonly Service[]
}

export interface MultiplexOptions extends Multiplex {
  /** Must hold whole frames of every clip, which every multiple of 960 does. */
  durationMs?: number
  networkName?: Text
  /** All that the NIT lists; by default this multiplex alone. */
  network?: readonly Multiplex[]
  /** Further tables, on PIDs of their own. */
  tables?: readonly RepeatedTable[]
  /** Of the PMTs, the SDT and the NIT. */
  version?: number
}

export interface RepeatedTable {
  pid: number
  sections: readonly Bytes[]
  periodMs: number
}

const pmtPidOf = (serviceIndex: number): number => FIRST_PMT_PID + serviceIndex * PIDS_PER_SERVICE
const streamPidOf = (serviceIndex: number, streamIndex: number): number => pmtPidOf(serviceIndex) + 1 + streamIndex
const ecmPidOf = (serviceIndex: number): number => pmtPidOf(serviceIndex + 1) - 1

function typeOf(service: Service): number {
  return service.type ?? (service.streams.some(({ clip }) => clip.kind === 'video') ? TELEVISION : RADIO)
}

function networkEntry({
  transportStreamId = 1,
  originalNetworkId = 1,
  frequencyHz,
  services,
}: Multiplex): MultiplexIds & Described {
  const numbered = services.flatMap(({ serviceId, number }) => (number === undefined ? [] : [{ serviceId, number }]))
  const descriptors = [
    serviceListDescriptor(services.map((service) => ({ ...service, type: typeOf(service) }))),
    frequencyHz ? terrestrialDeliveryDescriptor(frequencyHz) : [],
    numbered.length ? channelNumberDescriptors(numbered) : [],
  ]
  return { transportStreamId, originalNetworkId, descriptors }
}

function programMap(
  { serviceId, programDescriptors = [], streams, components = [], scrambling }: Service,
  serviceIndex: number,
  version?: number,
): Buffer {
  const entries = streams.map(({ clip, language, descriptors = [] }, index) => ({
    streamType: clip.streamType,
    pid: streamPidOf(serviceIndex, index),
    descriptors: [language ? languageDescriptor(language) : [], ...(clip.descriptors ?? []), ...descriptors],
  }))
  const data = components.map((component, index) => ({
    ...component,
    pid: streamPidOf(serviceIndex, streams.length + index),
  }))
  const protection = scrambling ? scramblingDescriptors(scrambling, ecmPidOf(serviceIndex)) : []
  return pmt({
    serviceId,
    version,
    descriptors: [...protection, ...programDescriptors],
    streams: [...entries, ...data],
  })
}

function signalling(options: MultiplexOptions): RepeatedTable[] {
  const { transportStreamId = 1, originalNetworkId = 1, services, network = [options], networkName = 'Yagi' } = options
  const { version } = options
  const programs = services.map(({ serviceId }, index) => ({ serviceId, pmtPid: pmtPidOf(index) }))
  const described = services.map((service) => ({
    scrambled: service.scrambling !== undefined,
    ...service,
    descriptors: [serviceDescriptor({ ...service, type: typeOf(service) }), ...(service.descriptors ?? [])],
  }))
  const descriptors = [networkNameDescriptor(networkName)]
  const every = (periodMs: number, pid: number, section: Buffer): RepeatedTable => ({
    pid,
    sections: [section],
    periodMs,
  })
  return [
    every(
      PSI_PERIOD_MS,
      PID.pat,
      pat({ transportStreamId, programs: [{ serviceId: 0, pmtPid: PID.nit }, ...programs] }),
    ),
    ...services.map((service, index) => every(PSI_PERIOD_MS, pmtPidOf(index), programMap(service, index, version))),
    ...(services.some(({ scrambling }) => scrambling) ? [every(SI_PERIOD_MS, PID.cat, cat({}))] : []),
    every(SI_PERIOD_MS, PID.sdt, sdt({ transportStreamId, originalNetworkId, version, services: described })),
    every(
      SI_PERIOD_MS,
      PID.nit,
      nit({ networkId: originalNetworkId, version, descriptors, multiplexes: network.map(networkEntry) }),
    ),
  ]
}

/** Evenly spaced times, at most `periodMs` apart even across the end of the loop. */
function repeats(periodMs: number, durationMs: number): number[] {
  const count = Math.ceil(durationMs / periodMs)
  return Array.from({ length: count }, (_, index) => Math.round((index * durationMs * TICKS_PER_MS) / count))
}

function streamBursts(
  packetiser: Packetiser,
  pid: number,
  clip: Clip,
  durationMs: number,
  scrambler?: Scrambler,
): Burst[] {
  const frameCount = (durationMs * TICKS_PER_MS) / clip.frameTicks
  if (!Number.isInteger(frameCount) || frameCount < 1)
    throw new RangeError(`${durationMs} ms is not a whole number of frames; use a multiple of ${SHORTEST_LOOP_MS}`)
  // Every PES packet lasts as long as the rest, so a player can work out the loop's length.
  let perPes = clip.kind === 'video' ? 1 : Math.ceil(MAX_AUDIO_PES_TICKS / clip.frameTicks)
  while (frameCount % perPes) perPes--
  const spanTicks = perPes * clip.frameTicks
  return Array.from({ length: frameCount / perPes }, (_, index) => {
    const frames = Array.from(
      { length: perPes },
      (_, part) => clip.frames[(index * perPes + part) % clip.frames.length] ?? [],
    ).flat()
    const ticks = index * spanTicks
    const payload = concat(...frames.map(({ bytes }) => bytes))
    const pes = pesPacket({ streamId: clip.streamId, pts: ticks + LEAD_TICKS, payload })
    const marks = { randomAccess: frames[0]?.isKey }
    const packets = scrambler?.pes(packetiser, pid, pes, ticks, marks) ?? packetiser.pes(pid, pes, marks)
    return { ticks, spanTicks, packets }
  })
}

function serviceBursts(packetiser: Packetiser, service: Service, place: number, durationMs: number): Burst[] {
  const { serviceId, streams, components = [], scrambling } = service
  const maxStreams = PIDS_PER_SERVICE - (scrambling ? 2 : 1)
  if (streams.length + components.length > maxStreams)
    throw new RangeError(`A service has ${maxStreams} streams at most`)
  const scrambler = scrambling && new Scrambler(serviceId, scrambling, durationMs)
  const every = (periodMs: number, packetsAt: (ticks: number) => Buffer): Burst[] =>
    repeats(periodMs, durationMs).map((ticks) => ({ ticks, packets: packetsAt(ticks) }))
  return [
    ...(scrambler && !scrambling.controlWord
      ? every(PSI_PERIOD_MS, (ticks) => packetiser.sections(ecmPidOf(place), [scrambler.ecm(ticks)]))
      : []),
    ...streams.flatMap(({ clip }, index) =>
      streamBursts(packetiser, streamPidOf(place, index), clip, durationMs, scrambler),
    ),
    ...components.flatMap((component, index) =>
      componentBursts(packetiser, streamPidOf(place, streams.length + index), component, durationMs),
    ),
    ...(streams.length ? every(PCR_PERIOD_MS, (ticks) => packetiser.pcr(streamPidOf(place, 0), ticks * 300)) : []),
  ]
}

export function multiplex(options: MultiplexOptions): Buffer {
  const { services, tables = [], durationMs = 2 * SHORTEST_LOOP_MS } = options
  const packetiser = new Packetiser()
  const tableBursts = [...signalling(options), ...tables].flatMap(({ pid, sections, periodMs }) => {
    const packets = packetiser.sections(pid, sections)
    return repeats(periodMs, durationMs).map((ticks) => ({ ticks, packets }))
  })
  const contentBursts = services.flatMap((service, place) => serviceBursts(packetiser, service, place, durationMs))
  return interleave([...tableBursts, ...contentBursts])
}
