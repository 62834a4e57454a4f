import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { ParentalApi, ParentalView } from '../../protocol/parental.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Guide } from '../guide/guide.ts'
import type { Vet } from '../viewing/availability.ts'
import type { Screen } from '../viewing/screen.ts'
import type { Session } from '../viewing/session.ts'
import { whole } from '../clients/schemas.ts'
import { Guard } from './guard.ts'
import { PresentEvents } from './present-events.ts'
import { US_RATINGS } from './ratings.ts'
import { Rules } from './rules.ts'
import { ChannelSubject, keyOf, recordingSubject } from './subjects.ts'
import { SuppliedSubject } from './supplied-subject.ts'

/** The host has put a ticket in its place. */
const pin = v.string('Expected a string')
const usRating = v.pipe(v.string(), v.trim(), v.toUpperCase(), v.picklist(US_RATINGS))
/** Strict, since a misspelt limit would pass for one that holds. */
const limits = v.strictObject({
  maxAge: v.optional(whole(0, 99)),
  blockedUsRatings: v.optional(v.pipe(v.array(usRating), v.maxLength(US_RATINGS.length))),
  blocksUnrated: v.optional(v.boolean()),
})

export function startParental(basis: Basis, screen: Screen, guide: Guide): Vet {
  const { port, boot, channels, clients, api } = basis
  const rules = new Rules(basis)
  const sources = { port, guide, present: new PresentEvents(basis) }
  const guards = new WeakMap<Session, Guard>()
  const vetters = new Set<Guard>()
  let { hasPin } = boot

  const view = (): ParentalView => ({ hasPin, isControlled: rules.isControlled, limits: rules.limits })
  const announce = (): void => clients.broadcast('tv', 'parental', view())
  const verify = (ticket: string): Promise<null> => port.call('pin.verify', { ticket })

  function guardOf(session: Session): Guard {
    const known = guards.get(session)
    if (known) return known
    const guard = new Guard(rules, boot, (clearance) => session.setClearance(clearance))
    session.on('changed', (shown) => {
      guard.keepUnblockFor(keyOf(shown))
      if (!session.target) guard.stop()
    })
    guards.set(session, guard)
    return guard
  }

  const markLocks = (): void => channels.markLocks((channel) => rules.isLocked(channel))

  function enforce(): void {
    for (const session of screen.sessions) guardOf(session).review()
    for (const guard of vetters) guard.review()
  }

  screen.on('playing', ({ session, channel, lease }) =>
    guardOf(session).start(new ChannelSubject(rules, sources, channel, lease.receiver, session)),
  )
  screen.on('supplied', ({ session, channel, supply }) =>
    guardOf(session).start(new SuppliedSubject(rules, sources, channel, supply)),
  )
  screen.on('released', ({ session }) => guardOf(session).stop())
  screen.on('vetting', ({ session }) => {
    const recording = session.content?.recording
    if (recording) guardOf(session).start(recordingSubject(rules, recording))
    else guardOf(session).review()
  })
  screen.on('stopped', ({ session }) => guardOf(session).stop())
  rules.on('changed', enforce)
  channels.on('changed', () => rules.hasLocks && enforce())
  clients.on('joined', (client) => clients.may(client, 'tv') && clients.send(client, 'parental', view()))
  markLocks()

  api.serve<ParentalApi>({
    'parental.get': { permission: 'tv', schema: NO_PARAMS, run: view },
    'parental.setPin': {
      permission: 'system',
      schema: v.object({ pin, newPin: pin }),
      async run(params) {
        hasPin = (await port.call('pin.change', { ticket: params.pin, newTicket: params.newPin })).hasPin
        announce()
      },
    },
    'parental.setControlled': {
      permission: 'system',
      schema: v.object({ pin, isControlled: v.boolean() }),
      async run({ pin: ticket, isControlled }) {
        await verify(ticket)
        if (isControlled === rules.isControlled) return
        for (const session of screen.sessions) guardOf(session).forgetUnblock()
        rules.change({ isControlled })
        announce()
      },
    },
    'parental.setLimits': {
      permission: 'system',
      schema: v.object({ pin, limits }),
      async run(params) {
        await verify(params.pin)
        rules.change({ limits: params.limits })
        announce()
      },
    },
    'parental.lockChannel': {
      permission: 'system',
      schema: v.object({ pin, channel: v.string(), isLocked: v.boolean() }),
      async run({ pin: ticket, channel: id, isLocked }) {
        const channel = channels.getTunable(id)
        await verify(ticket)
        for (const session of screen.sessions)
          if (isLocked && (session.channel ?? session.content?.recording?.channel)?.id === id)
            guardOf(session).forgetUnblock()
        const known = channels.find(id) ? channels.all : [channel, ...channels.all]
        const others = known.filter((other) => rules.isLocked(other) !== isLocked)
        rules.setLock(channel, isLocked)
        markLocks()
        for (const other of others)
          if (rules.isLocked(other) === isLocked)
            clients.broadcast('tv', 'channelLock', { channel: other.id, isLocked })
      },
    },
    'parental.unblock': {
      permission: 'system',
      schema: v.object({ pin, session: v.number() }),
      async run(params, client) {
        const session = screen.getSession(client, params.session)
        const key = keyOf(session.view)
        await verify(params.pin)
        if (keyOf(session.view) !== key)
          throw new NamedError('AbortError', 'The channel was changed while the PIN was checked')
        guardOf(session).unblock()
      },
    },
  })

  return (channel, receiver, decided) => {
    const guard = new Guard(rules, boot, decided)
    vetters.add(guard)
    guard.start(new ChannelSubject(rules, sources, channel, receiver))
    return () => {
      vetters.delete(guard)
      guard.stop()
    }
  }
}
