import { tripletKey } from '../../../runtime/core/channels/identity.ts'
import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { Channel } from '../../../runtime/protocol/channels.ts'
import type { HostMethods, Settings } from '../../../runtime/protocol/core.ts'
import { tripletOfKey, type GuideEntry } from '../../../runtime/protocol/guide.ts'
import type { GuideEvent, Triplet } from '../../../runtime/protocol/tables.ts'
import { FakeHome } from './fake-home.ts'
import { FakeLibrary } from './fake-library.ts'
import { FakePin } from './fake-pin.ts'
import type { Written } from './fake-tapes.ts'

/** What outlives a power cut: give it to the next host. */
export class FakeStore {
  readonly channels = new Map<string, Channel>()
  readonly settings: Settings = {}
  readonly tapes = new Map<string, Written>()
  readonly #events = new Map<string, GuideEntry[]>()
  #lastEventId = 0

  readonly library = new FakeLibrary()
  readonly pin = new FakePin()

  readonly handlers = {
    ...new FakeHome().handlers,
    'store.saveChannels': ({ channels, removedIds }) => {
      for (const id of removedIds) this.channels.delete(id)
      for (const channel of channels) this.channels.set(channel.id, channel)
    },
    'store.saveSettings': (settings) => void Object.assign(this.settings, settings),
    'store.saveListings': ({ listings }) => {
      for (const { service, events } of listings) {
        const fromMs = Math.min(...events.map(({ startMs }) => startMs))
        const toMs = Math.max(...events.map(({ startMs, durationMs }) => startMs + durationMs))
        const kept = (this.#events.get(tripletKey(service)) ?? []).filter(
          ({ startMs, durationMs }) => startMs + durationMs <= fromMs || startMs >= toMs,
        )
        this.setEvents(
          service,
          [...kept, ...events].sort((a, b) => a.startMs - b.startMs),
        )
      }
    },
    'store.dropListings': ({ services }) => services.forEach((service) => this.#events.delete(tripletKey(service))),
    'store.findEvents': ({ service, fromMs, toMs, limit }) =>
      (this.#events.get(tripletKey(service)) ?? [])
        .filter(({ startMs, durationMs }) => startMs + durationMs > fromMs && startMs < toMs)
        .slice(0, limit),
    'store.searchEvents': ({ services, text, fromMs }) =>
      services
        .map(tripletOfKey)
        .flatMap((service) =>
          (this.#events.get(tripletKey(service)) ?? [])
            .filter(({ title, startMs, durationMs }) => title?.includes(text) && startMs + durationMs > fromMs)
            .map((event) => ({ service, event })),
        ),
  } satisfies Partial<Handlers<HostMethods>>

  /** Earliest first. One with an `id` is that entry, changed. */
  setEvents(service: Triplet, events: (GuideEvent | GuideEntry)[]): void {
    this.#events.set(
      tripletKey(service),
      events.map((event) => ({ id: ++this.#lastEventId, ...event })),
    )
  }
}
