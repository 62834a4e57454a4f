import { createHash } from 'node:crypto'
import { setTimeout as rest } from 'node:timers/promises'
import { ALLOWED } from '../../protocol/apps.ts'
import type { BroadcastOrder } from '../../protocol/signalling.ts'
import type { Apps } from '../apps/apps.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import { messageOf } from '../files.ts'
import { openPackage, type Package } from '../packages/package.ts'
import type { CoreRealm } from '../realms/core-realm.ts'
import { followCarouselFile } from './carousel-file.ts'
import { fetchPackage, isPublicHost } from './web-package.ts'

/** However fast the air changes its mind, apps are started no more often. */
const START_GAP_MS = 250
const REFETCH_MS = 30_000

export interface BroadcastAppsParts {
  apps: Apps
  core: CoreRealm
  drivers: Drivers
  /** The air is the fake one, which only the TV's owner can fill. */
  isSimulated: boolean
  log(text: string): void
}

interface Turn {
  order: BroadcastOrder
  /** Ends the looking for its package. */
  search?: AbortController
  /** Of the package that came last. It is not started twice, so a crash does not loop. */
  digest?: string
  stopper?: AbortController
}

/** Gets the package of the app that the core has ordered, and runs it at broadcast trust. */
export class BroadcastApps {
  #turn: Turn | undefined
  #nextStartMs = 0
  /** Settles when the app that was started last has ended. */
  #ended: Promise<void> = Promise.resolve()

  constructor(private readonly parts: BroadcastAppsParts) {
    // A new core knows nothing of the last one's order.
    parts.core.on('booted', () => this.run(null))
  }

  run(order: BroadcastOrder | null): void {
    const former = this.#turn
    const isSameTurn = order?.turn === former?.order.turn
    former?.search?.abort()
    if (!isSameTurn) former?.stopper?.abort()
    if (!order) return void (this.#turn = undefined)
    const turn = (this.#turn = former && isSameTurn ? former : { order })
    turn.order = order
    turn.search = new AbortController()
    if (order.reception) void this.#search(turn, order.reception, turn.search.signal)
  }

  /** Tries each source in turn. A carousel is waited for; servers that fail are asked again later. */
  async #search(turn: Turn, reception: { route: number; tuner: number }, signal: AbortSignal): Promise<void> {
    const { drivers, isSimulated, log } = this.parts
    const { id, sources } = turn.order
    const take = (zip: Buffer): void => void (signal.aborted || this.#take(turn, zip))
    for (const source of sources) {
      try {
        if ('url' in source) return take(await fetchPackage(source.url, isSimulated, signal))
        return await followCarouselFile(drivers, { ...reception, ...source }, signal, take)
      } catch (error) {
        if (signal.aborted) return
        log(`${id} cannot be had from ${'url' in source ? source.url : 'its carousel'}: ${messageOf(error)}`)
      }
    }
    if (!turn.digest) this.#report(turn, true)
    await rest(REFETCH_MS, undefined, { signal, ref: false }).catch(() => {})
    if (!signal.aborted) void this.#search(turn, reception, signal)
  }

  #take(turn: Turn, zip: Buffer): void {
    const digest = createHash('sha256').update(zip).digest('hex')
    if (digest === turn.digest) return
    turn.digest = digest
    const { apps, isSimulated, log } = this.parts
    const { id } = turn.order
    let opened: Package
    try {
      opened = openPackage(zip)
    } catch (error) {
      log(`${id} has an unusable package: ${messageOf(error)}`)
      // An earlier version runs on.
      if (!turn.stopper) this.#report(turn, true)
      return
    }
    const { manifest, source } = opened
    turn.stopper?.abort()
    const { signal } = (turn.stopper = new AbortController())
    this.#ended = this.#ended.then(async () => {
      const waitMs = this.#nextStartMs - performance.now()
      if (waitMs > 0) await rest(waitMs, undefined, { signal }).catch(() => {})
      if (signal.aborted) return
      this.#nextStartMs = performance.now() + START_GAP_MS
      const cause = await apps
        .run({
          id,
          trust: 'broadcast',
          permissions: manifest.permissions.filter((permission) => ALLOWED.broadcast.includes(permission)),
          hosts: manifest.hosts.filter((host) => isSimulated || isPublicHost(host)),
          name: manifest.main,
          source,
          role: 'background',
          signal,
          log: (_, text) => log(`${id}: ${text}`),
        })
        .catch(messageOf)
      if (signal.aborted) return
      if (cause !== undefined) log(`${id} failed: ${cause}`)
      this.#report(turn, cause !== undefined)
    })
  }

  #report({ order }: Turn, hasFailed: boolean): void {
    this.parts.core.tell('apps.broadcastEnded', { turn: order.turn, hasFailed })
  }
}
