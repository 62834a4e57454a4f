import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { Content, HomeApi, Progress, Shelf, Stage } from '../../protocol/home.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Client } from '../clients/clients.ts'
import type { Guide } from '../guide/guide.ts'
import type { Library } from '../library/library.ts'
import { followRecordings } from './recordings.ts'
import { Refresher } from './refresher.ts'
import { removeRow, setRow } from './rows.ts'
import * as schemas from './schemas.ts'
import { Shelves } from './shelves.ts'
import { correct, offer, remove, spend, stageOf, watch } from './watch-next.ts'

/** Anything shorter is a trailer or a clip, which nobody comes back to. */
const MIN_DURATION_MS = 3 * 60_000
const MAX_CALLS_A_MINUTE = 600

/** For the subjects that play things on an app's behalf. */
export interface Home {
  /** The home screen fetches the images, so they must be ones that the app could fetch itself. */
  admit(client: Client, contents: (Content | undefined)[]): Promise<void>
  /** Takes content that has been admitted. The app may have ended. */
  report(client: Client, progress: Progress): Stage
}

export function startHome(
  basis: Basis,
  stored: { app: string; shelf: Shelf }[],
  { clock }: Guide,
  library: Library,
): Home {
  const { port, clients, api } = basis
  const shelves = new Shelves(basis, stored)
  /** Those that have had the screen since they started. Only they can know what the viewer did. */
  const opened = new WeakSet<Client>()
  const refresher = new Refresher(basis, shelves, (client) => opened.has(client))
  const rates = new WeakMap<Client, { sinceMs: number; calls: number }>()
  followRecordings(port, library, shelves, () => clock.nowMs)
  clients.on('foreground', () => clients.front && opened.add(clients.front))

  function callerOf(id: number): Client {
    const client = clients.get(id)
    if (!client || client.trust === 'broadcast')
      throw new NamedError('SecurityError', 'A broadcast app has no place on the home screen')
    const last = rates.get(client)
    const rate = last && port.monotonicMs - last.sinceMs < 60_000 ? last : { sinceMs: port.monotonicMs, calls: 0 }
    rates.set(client, rate)
    if (++rate.calls > MAX_CALLS_A_MINUTE)
      throw new NamedError('QuotaExceededError', `An app may call yagi:home ${MAX_CALLS_A_MINUTE} times a minute`)
    return client
  }

  const home: Home = {
    async admit({ id, hosts }, contents) {
      const images = contents.flatMap((content) => content?.image ?? [])
      await shelves.admit(id, hosts, images)
    },
    report(client, progress) {
      const stage = stageOf(progress)
      const isClip = progress.content.durationMs < MIN_DURATION_MS
      shelves.change(client.id, (shelf) =>
        opened.has(client) && !isClip ? watch(shelf, progress, stage, clock.nowMs) : correct(shelf, progress, stage),
      )
      return stage
    },
  }

  async function admit(id: number, contents: (Content | undefined)[] = []): Promise<Client> {
    const client = callerOf(id)
    await home.admit(client, contents)
    return client
  }

  const byId = v.object({ id: schemas.id })
  api.serve<HomeApi>({
    'home.report': {
      permission: null,
      schema: schemas.progress,
      run: async (progress, caller) => home.report(await admit(caller, [progress.content, progress.next]), progress),
    },
    'home.add': {
      permission: null,
      schema: schemas.addition,
      async run({ kind, content }, caller) {
        const client = await admit(caller, [content])
        if (kind === 'watchlist' && !opened.has(client)) return false
        return shelves.change(client.id, (shelf) => offer(shelf, kind, content, clock.nowMs))
      },
    },
    'home.remove': {
      permission: null,
      schema: byId,
      run: async ({ id }, caller) => void shelves.change((await admit(caller)).id, (shelf) => remove(shelf, id)),
    },
    'home.setRow': {
      permission: null,
      schema: schemas.row,
      run: async (row, caller) =>
        void shelves.change((await admit(caller, row.cards)).id, (shelf) => setRow(shelf, row)),
    },
    'home.removeRow': {
      permission: null,
      schema: byId,
      run: async ({ id }, caller) => void shelves.change((await admit(caller)).id, (shelf) => removeRow(shelf, id)),
    },
    'home.own': {
      permission: null,
      schema: NO_PARAMS,
      async run(_, caller) {
        const { watchNext, rows } = shelves.of((await admit(caller)).id)
        return { watchNext, rows }
      },
    },
    'home.schedule': {
      permission: null,
      schema: schemas.schedule,
      run: async ({ everyMs }, caller) => refresher.schedule(await admit(caller), everyMs),
    },
    'home.refreshed': {
      permission: null,
      schema: NO_PARAMS,
      run: async (_, caller) => refresher.finish(await admit(caller)),
    },
    'home.isWoken': { permission: null, schema: NO_PARAMS, run: (_, caller) => refresher.isWoken(callerOf(caller)) },
    'home.get': { permission: 'system', schema: NO_PARAMS, run: () => shelves.sweep().then(() => shelves.view) },
    'home.dismiss': {
      permission: 'system',
      schema: v.object({ app: schemas.id, id: schemas.id }),
      run({ app, id }) {
        if (shelves.apps.includes(app)) shelves.change(app, (shelf) => spend(shelf, id))
      },
    },
  })
  return home
}
