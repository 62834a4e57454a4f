// The demo's live tables, as rounds of packets for the drivers to repeat.

import { eitPresentFollowing, eitSchedule, type EitEvent } from '../generator/eit.ts'
import { contentDescriptor, localTimeOffsetDescriptor, shortEventDescriptor } from '../generator/descriptors.ts'
import { DAY_MS } from '../generator/fields.ts'
import { Packetiser } from '../generator/packetiser.ts'
import { PID, tdt, tot } from '../generator/tables.ts'
import { CHANNELS, MULTIPLEXES, NETWORK, type DemoMultiplex } from './line-up.ts'
import { nowAndNext, programmesOn, type Programme } from './schedule.ts'

/** Today and four more, so always four whole days ahead. */
const SCHEDULE_DAYS = 5
const TURN_MS = 500
/** Each turn has all of present/following and this share of the schedule. */
const TURNS_PER_SCHEDULE = 8

export interface Carousel {
  pid: number
  packets: Uint8Array
  periodMs: number
}

/** The broadcast keeps this machine's time zone, so the TV's clock agrees with the one on the wall. */
export function timeCarousel(nowMs: number): Carousel {
  const offsetMinutes = -new Date(nowMs).getTimezoneOffset()
  const zone = { country: 'GBR', offsetMinutes, changeMs: nowMs + 365 * DAY_MS, nextOffsetMinutes: offsetMinutes }
  const sections = [tdt(nowMs), tot(nowMs, [localTimeOffsetDescriptor(zone)])]
  return { pid: PID.time, packets: new Packetiser().sections(PID.time, sections, { packed: true }), periodMs: TURN_MS }
}

/** A few dozen shows make up thousands of events. */
const descriptorsByTitle = new Map<string, Buffer[]>()

function eventOf({ eventId, startMs, durationMs, title, summary, genre }: Programme): EitEvent {
  const descriptors = descriptorsByTitle.get(title) ?? [
    shortEventDescriptor({ title, summary }),
    contentDescriptor(genre),
  ]
  descriptorsByTitle.set(title, descriptors)
  return { eventId, startMs, durationMs, descriptors }
}

/** The EIT of every channel, as `carrier` sends it. Versions follow from the time, so they outlast a restart. */
export function guideCarousel(carrier: DemoMultiplex, nowMs: number, withSchedule: boolean): Carousel {
  const today = Math.floor(nowMs / DAY_MS)
  const days = Array.from({ length: SCHEDULE_DAYS }, (_, index) => today + index)
  const presentFollowing: Buffer[] = []
  const schedule: Buffer[] = []
  for (const { transportStreamId, channels } of MULTIPLEXES)
    for (const channel of channels) {
      const other = transportStreamId !== carrier.transportStreamId
      const service = { serviceId: channel.serviceId, transportStreamId, originalNetworkId: NETWORK.id, other }
      const [present, following] = nowAndNext(channel, nowMs).map(eventOf)
      presentFollowing.push(...eitPresentFollowing({ ...service, version: present?.eventId, present, following }))
      if (!withSchedule) continue
      const events = days.flatMap((day) => programmesOn(channel, day)).map(eventOf)
      schedule.push(...eitSchedule({ ...service, version: today, nowMs, events }))
    }

  const turns = withSchedule ? TURNS_PER_SCHEDULE : 1
  const share = Math.ceil(schedule.length / turns)
  const sections = Array.from({ length: turns }, (_, turn) => [
    ...presentFollowing,
    ...schedule.slice(turn * share, (turn + 1) * share),
  ]).flat()
  const packets = new Packetiser().sections(PID.eit, sections, { packed: true })
  return { pid: PID.eit, packets, periodMs: turns * TURN_MS }
}

/** When a programme next starts on any channel. */
export function nextChangeMs(nowMs: number): number {
  return Math.min(...CHANNELS.map((channel) => nowAndNext(channel, nowMs)[1]?.startMs ?? Infinity))
}
