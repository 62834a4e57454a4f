import { startTv } from '../../runtime/bench/index.ts'
import { Store } from '../../runtime/host/store/store.ts'
import { scratchFolder } from '../fixtures/scratch.ts'

const HALF_HOUR_MS = 1_800_000
const TITLES = ['Harbour Lights', 'The Quiz', 'A Very Long Title That Cannot Fit in Its Cell', 'Weather', 'Gardens']
export const FIRST_NUMBER = 1000

/** A data folder with the demo's channels and `count` more, each on its own multiplex, with hours of half-hour programmes. */
export async function makeLineup(count: number, hours = 4): Promise<string> {
  const dataDir = scratchFolder()
  const tv = await startTv({ dataDir })
  await tv.scan()
  await tv.stop()
  const store = new Store(dataDir, console.error)
  const [model] = store.channels.load()
  const channels = Array.from({ length: count }, (_, at) => ({
    ...model,
    id: `extra-${at}`,
    number: String(FIRST_NUMBER + at),
    signalledNumber: String(FIRST_NUMBER + at),
    name: `Station ${at}`,
    kind: 'tv' as const,
    transportStreamId: 100 + at,
    serviceId: 1,
    receptions: [{ ...model.receptions[0], frequencyHz: 500_000_000 + at * 8_000_000 }],
  }))
  store.channels.save(channels, [])
  const firstMs = Date.now() - (Date.now() % HALF_HOUR_MS)
  for (const [at, { originalNetworkId, transportStreamId, serviceId }] of channels.entries()) {
    const events = Array.from({ length: hours * 2 }, (_, eventId) => ({
      eventId,
      startMs: firstMs + eventId * HALF_HOUR_MS,
      durationMs: HALF_HOUR_MS,
      title: `${TITLES[at % TITLES.length]} ${at}`,
      // Each episode is shown twice.
      summary: `Episode ${eventId % hours} from station ${at}.`,
    }))
    const section = { actual: true, isSchedule: true, version: 0, section: 0, lastSection: 0 }
    store.guide.save([{ type: 'eit', originalNetworkId, transportStreamId, serviceId, ...section, events }], Date.now())
    await store.guide.settled()
  }
  store.close()
  return dataDir
}
