// What an app can do with the service that is on: hear its cues, filter its sections, replace its advertisements.

import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import { MAX_FILTER_BYTES, MAX_SECTION_FILTERS } from '../../protocol/cues.ts'
import type { CuesApi, Replacement, ReplacementOutcome } from '../../protocol/cues.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import { whole } from '../clients/schemas.ts'
import type { Screen } from '../viewing/screen.ts'
import type { Session } from '../viewing/session.ts'
import { Advertisement } from './advertisement.ts'
import { Listener, mayFilter } from './listener.ts'
import { PTS_RANGE } from './picture-time.ts'
import { Substitute, broadcastOf } from './substitute.ts'

const MAX_URL_LENGTH = 8192

const byte = whole(0, 0xff)
const pattern = v.optional(v.pipe(v.array(byte), v.maxLength(MAX_FILTER_BYTES)))
const FILTER = v.object({
  id: v.number(),
  pid: whole(0, 0x1ffe),
  tableId: byte,
  tableIdMask: v.optional(byte),
  match: pattern,
  mask: pattern,
  repeats: v.optional(v.boolean()),
})
const REPLACEMENT = v.object({
  url: v.pipe(v.string(), v.maxLength(MAX_URL_LENGTH)),
  durationMs: v.optional(v.pipe(v.number(), v.minValue(1))),
  pts: v.optional(whole(0, PTS_RANGE - 1)),
})

export function startCues(basis: Basis, screen: Screen): void {
  const { port, clients, api } = basis
  const listeners = new Set<Listener>()
  let replacing: { client: number; advertisement: Advertisement } | undefined

  function listenerOf(client: number, session: Session): Listener {
    const known = [...listeners].find((other) => other.client === client && other.session === session)
    const listener = known ?? new Listener(basis, client, session)
    listeners.add(listener)
    return listener
  }

  function closeListeners(isOver: (listener: Listener) => boolean): void {
    for (const listener of [...listeners].filter(isOver)) {
      listeners.delete(listener)
      listener.close()
    }
  }

  function hasScreen(client: number): boolean {
    const role = clients.get(client)?.role ?? 'background'
    const isBeneathLiveTv = clients.broadcastApp?.client === client && clients.overlay?.client === client
    return (role !== 'background' || isBeneathLiveTv) && !clients.isStandby && !clients.interruption.hasScreen
  }

  async function replace({ url, ...slot }: Replacement, client: number): Promise<ReplacementOutcome> {
    const { feed, view } = screen.session
    if (!hasScreen(client)) throw new NamedError('InvalidStateError', 'The app is not on the screen')
    if (replacing) throw new NamedError('InvalidStateError', 'An advertisement is being replaced already')
    if (!feed?.origin || !('tuner' in feed.origin) || view.unavailable === 'blocked')
      throw new NamedError('InvalidStateError', 'No live broadcast is being shown')
    const clip = new Substitute(port, { url, access: { hosts: clients.get(client)?.hosts ?? [] } }, feed)
    replacing = { client, advertisement: new Advertisement(port, screen.session, clip, slot) }
    const outcome = await replacing.advertisement.outcome
    replacing = undefined
    return outcome
  }

  clients.on('left', (client) => closeListeners((listener) => listener.client === client))
  clients.on('foreground', () => {
    if (replacing && !hasScreen(replacing.client)) replacing.advertisement.end('interrupted')
  })
  screen.on('further', () => closeListeners(({ session }) => !screen.sessions.includes(session)))

  api.serve<CuesApi>({
    'cues.listen': {
      permission: 'tv',
      schema: v.object({ session: v.number(), isListening: v.boolean() }),
      run({ session, isListening }, client) {
        const listener = listenerOf(client, screen.getSession(client, session))
        listener.wantsCues = isListening
        listener.review()
      },
    },
    'cues.openFilter': {
      permission: 'tv',
      schema: FILTER,
      run(filter, client) {
        const listener = listenerOf(client, screen.session)
        if (!mayFilter(broadcastOf(screen.session), filter.pid))
          throw new NamedError('SecurityError', `PID ${filter.pid} carries neither signalling nor the service's data`)
        if (listener.filters.size >= MAX_SECTION_FILTERS)
          throw new NamedError('QuotaExceededError', `An app may have ${MAX_SECTION_FILTERS} section filters`)
        listener.filters.set(filter.id, { ...filter, id: port.newId() })
        listener.review()
      },
    },
    'cues.closeFilter': {
      permission: 'tv',
      schema: v.object({ id: v.number() }),
      run({ id }, client) {
        const listener = listenerOf(client, screen.session)
        listener.filters.delete(id)
        listener.review()
      },
    },
    'cues.replace': { permission: 'tv', schema: REPLACEMENT, run: replace },
    'cues.returnToBroadcast': {
      permission: 'tv',
      schema: NO_PARAMS,
      run(_, client) {
        if (replacing?.client === client) replacing.advertisement.end('cancelled')
      },
    },
  })
}
