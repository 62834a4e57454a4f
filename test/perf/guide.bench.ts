// The guide's store at the size of a satellite line-up, fed as a parser would feed it.

import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { monitorEventLoopDelay } from 'node:perf_hooks'
import { setTimeout as pause } from 'node:timers/promises'
import { tuneAllocator } from '../../runtime/host/allocator.ts'
import { holdNursery } from '../../runtime/host/nursery.ts'
import { Store } from '../../runtime/host/store/store.ts'
import { serviceKey } from '../../runtime/protocol/guide.ts'
import type { Eit } from '../../runtime/protocol/tables.ts'
import { median, percentile, pssMb, type Figure } from './measure.ts'

const CHANNELS = 2000
const HOURS = 8 * 24
const HOUR_MS = 3_600_000
const START_MS = Date.now()
const VOCABULARY = 20_000
const GENRES = ['Movie/Drama', 'News/Current affairs', 'Sports', 'Music/Ballet/Dance']

let seed = 1
const random = () => (seed = (seed * 48_271) % 0x7fffffff) / 0x7fffffff
const wordAt = (rank: number) => ((rank * 2_654_435_761) % 36 ** 6).toString(36)
/** As in a language, a word's share falls with its rank. */
const words = (count: number) =>
  Array.from({ length: count }, () => wordAt(Math.floor(VOCABULARY ** random()))).join(' ')
const serviceAt = (index: number) => ({ originalNetworkId: 1, transportStreamId: index >> 4, serviceId: index })

/** Three programmes of an hour. */
function segment(channel: number, hour: number): Eit {
  const events = [hour, hour + 1, hour + 2].map((eventId) => ({
    eventId,
    startMs: START_MS + eventId * HOUR_MS,
    durationMs: HOUR_MS,
    title: words(3),
    summary: words(20),
    genres: [GENRES[eventId % GENRES.length]],
  }))
  return {
    type: 'eit',
    ...serviceAt(channel),
    actual: true,
    isSchedule: true,
    version: 0,
    section: 0,
    lastSection: 0,
    events,
  }
}

async function load(store: Store, from: number, to: number) {
  for (let channel = from; channel < to; channel++) {
    store.guide.save(
      Array.from({ length: HOURS / 3 }, (_, at) => segment(channel, at * 3)),
      START_MS,
    )
    await store.guide.settled()
  }
}

async function timesMs(count: number, work: (round: number) => unknown) {
  const times: number[] = []
  for (let round = 0; round < count; round++) {
    const began = performance.now()
    await work(round)
    times.push(performance.now() - began)
  }
  return times
}

/** Once the allocator has given back what is free. */
const restingMb = () => pause(3000).then(() => pssMb(process.pid))

export default async function guide(): Promise<Figure[]> {
  // As in a TV.
  tuneAllocator()
  holdNursery()
  const folder = mkdtempSync(join(tmpdir(), 'yagi-guide-'))
  const store = new Store(folder, console.error)
  await load(store, 0, 20)
  const smallMb = await restingMb()
  const delay = monitorEventLoopDelay({ resolution: 1 })
  delay.enable()
  const [loadMs] = await timesMs(1, () => load(store, 20, CHANNELS))
  delay.disable()

  const screenfuls = await timesMs(200, () => {
    const [top, fromMs] = [Math.floor(random() * (CHANNELS - 10)), START_MS + random() * (HOURS - 3) * HOUR_MS]
    for (let row = 0; row < 10; row++)
      store.guide.find(serviceAt(top + row), { fromMs, toMs: fromMs + 3 * HOUR_MS, limit: 1000 })
  })
  const services = Array.from({ length: CHANNELS }, (_, index) => serviceKey(serviceAt(index)))
  const texts = () => [words(1), words(2), words(1).slice(0, 3), wordAt(1)]
  const searches = await timesMs(100, (round) =>
    store.guide.search({ services, text: texts()[round % 4], fromMs: START_MS, toMs: 8e15, limit: 50 }),
  )
  const largeMb = await restingMb()
  store.close()
  rmSync(folder, { recursive: true })

  const timing = (what: string, times: number[], atMost: number): Figure => ({
    what: `${what}, 95th percentile`,
    value: percentile(times, 0.95),
    unit: 'ms',
    atMost,
    detail: `median ${median(times).toFixed(1)}, worst ${Math.max(...times).toFixed(1)}`,
  })
  return [
    timing('ten channels by three hours', screenfuls, 10),
    timing('a search', searches, 50),
    { what: 'PSS above that with 20 channels', value: largeMb - smallMb, unit: 'MB', atMost: 20 },
    { what: 'loading', value: ((CHANNELS - 20) * HOURS) / (loadMs / 1000), unit: 'events/s' },
    {
      what: 'longest turns of the event loop while loading, 99th percentile',
      value: delay.percentile(99) / 1e6,
      unit: 'ms',
      atMost: 40,
      detail: `worst ${(delay.max / 1e6).toFixed(0)}`,
    },
  ]
}
