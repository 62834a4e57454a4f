import { Emitter } from '../protocol/calls.ts'
import type { Boot } from '../protocol/core.ts'
import type { ClockView, GuideHostEvents, TimeSource, Zone } from '../protocol/guide.ts'
import { zoneOf } from './guide/zone.ts'
import type { Port } from './port.ts'
import type { SettingsStore } from './settings.ts'

/** Time tables count whole seconds and are sent late, so a smaller difference is not a correction. */
const TOLERANCE_MS = 2000
/** Two stations this close tell the same time. */
const AGREEMENT_MS = 10_000
/** A station not heard for this long has no say, as the monotonic clock drifts. */
const VOTE_MS = 24 * 3_600_000
const MAX_STATIONS = 64
const SAVE_EVERY_MS = 10 * 60_000

/** A time, as what it was when the monotonic clock read zero. */
type EpochMs = number

function remember<Key, Value>(recent: Map<Key, Value>, key: Key, value: Value): void {
  recent.delete(key)
  recent.set(key, value)
  for (const oldest of [...recent.keys()].slice(0, -MAX_STATIONS)) recent.delete(oldest)
}

/** The TV's time, where it came from, and the local zone. */
export class Clock extends Emitter<{ changed: null }> {
  #source: TimeSource
  /** Without it, the system's time holds. */
  #epochMs: EpochMs | undefined
  #zone: Zone | undefined
  #announced: ClockView
  #savedAtMs = -Infinity
  readonly #stationsByRoute = new Map<number, string>()
  readonly #votes = new Map<string, { epochMs: EpochMs; heardAtMs: number }>()

  constructor(
    private readonly port: Port,
    private readonly boot: Pick<Boot, 'air' | 'country' | 'trustsWallClock' | 'handover'>,
    private readonly settings: SettingsStore,
    private readonly watchedRoute: () => number | undefined,
  ) {
    super()
    const savedMs = boot.trustsWallClock ? undefined : settings.get('lastKnownTimeMs')
    this.#source = boot.trustsWallClock ? 'network' : savedMs === undefined ? 'unknown' : 'restored'
    if (savedMs !== undefined) this.#epochMs = savedMs - port.monotonicMs
    const offsetMs = boot.handover?.clockOffsetMs
    if (offsetMs !== undefined && (!boot.trustsWallClock || Math.abs(offsetMs) > TOLERANCE_MS)) {
      this.#epochMs = port.wallMs + offsetMs - port.monotonicMs
      this.#source = 'broadcast'
    }
    this.#announced = this.view
    port.on('parser.multiplex', ({ route, multiplex: { originalNetworkId = 0, transportStreamId } }) => {
      if (transportStreamId !== undefined)
        remember(this.#stationsByRoute, route, `${originalNetworkId}.${transportStreamId}`)
    })
    port.on('parser.time', (time) => this.#hear(time))
    // Either the TV's time has jumped too, or its offset from the system's, by which apps tell the time.
    port.on('wallClockJumped', () => this.#changed())
  }

  get nowMs(): number {
    return Math.round(this.#epochMs === undefined ? this.port.wallMs : this.port.monotonicMs + this.#epochMs)
  }

  /** False while the time is unknown, or is only that of the last shutdown. */
  get isSet(): boolean {
    return this.#source !== 'unknown' && this.#source !== 'restored'
  }

  get view(): ClockView {
    return { offsetMs: this.nowMs - this.port.wallMs, source: this.#source, zone: this.#zone }
  }

  /** Takes in a sleep that the monotonic clock did not count. Timers set before it are late by as much. */
  skip(uncountedMs: number): void {
    if (!uncountedMs) return
    if (this.#epochMs !== undefined) this.#epochMs += uncountedMs
    // They are only as good as the board's clock now, and must not outvote a station that is heard.
    this.#votes.clear()
    this.#changed()
  }

  #changed(): void {
    this.#announced = this.view
    this.emit('changed', null)
  }

  #hear({ route, utcMs, offsets = [] }: GuideHostEvents['parser.time']): void {
    const epochMs = utcMs - this.port.monotonicMs
    const isWatched = route === this.watchedRoute()
    // Captures come from different years, so on the fake air the watched one is right.
    if (!this.boot.air.multiplexes.length) this.#vote(this.#stationsByRoute.get(route), epochMs)
    else if (isWatched || this.#source !== 'broadcast') this.#follow(epochMs)

    if (Math.abs(utcMs - this.nowMs) <= AGREEMENT_MS && (isWatched || !this.#zone))
      this.#zone = zoneOf(offsets, this.boot.country, utcMs, this.#zone)
    this.#announce()
  }

  /** Follows the largest group of stations that agree. A trusted system clock is one of them; a tie changes nothing. */
  #vote(station: string | undefined, epochMs: EpochMs): void {
    const { monotonicMs, wallMs } = this.port
    // Until it is known who is speaking, one station could vote twice.
    if (station === undefined) {
      if (!this.isSet) this.#follow(epochMs)
      return
    }
    remember(this.#votes, station, { epochMs, heardAtMs: monotonicMs })
    const system = this.boot.trustsWallClock ? [wallMs - monotonicMs] : []
    const recent = [...this.#votes.values()].filter(({ heardAtMs }) => monotonicMs - heardAtMs < VOTE_MS)
    const votes = [...recent.map((vote) => vote.epochMs), ...system].sort((a, b) => a - b)
    const around = (centreMs: EpochMs): EpochMs[] => votes.filter((vote) => Math.abs(vote - centreMs) <= AGREEMENT_MS)
    const groups = [this.nowMs - monotonicMs, ...votes].map(around)
    const group = groups.reduce((best, other) => (other.length > best.length ? other : best))
    if (system.some((vote) => group.includes(vote))) {
      this.#source = 'network'
      this.#epochMs = undefined
    } else {
      this.#follow(group[group.length >> 1] ?? epochMs)
    }
  }

  #follow(epochMs: EpochMs): void {
    const heldMs = this.nowMs - this.port.monotonicMs
    this.#epochMs = Math.abs(epochMs - heldMs) > TOLERANCE_MS ? epochMs : heldMs
    this.#source = 'broadcast'
  }

  #announce(): void {
    const [view, last] = [this.view, this.#announced]
    const hasChanged =
      Math.abs(view.offsetMs - last.offsetMs) > TOLERANCE_MS ||
      view.source !== last.source ||
      JSON.stringify(view.zone) !== JSON.stringify(last.zone)
    if (hasChanged || this.port.monotonicMs - this.#savedAtMs >= SAVE_EVERY_MS) {
      this.#savedAtMs = this.port.monotonicMs
      this.settings.set('lastKnownTimeMs', this.nowMs)
    }
    if (!hasChanged) return
    this.#announced = view
    this.emit('changed', null)
  }
}
