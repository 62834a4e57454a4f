import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { CiApi } from '../../protocol/ci.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Screen } from '../viewing/screen.ts'
import { ChannelAccess } from './access.ts'
import { Allocation } from './allocation.ts'
import type { Module } from './module.ts'
import { Slot } from './slot.ts'

/** An enquiry gives the length of its answer in one byte. */
const MAX_ANSWER_LENGTH = 255

const slot = v.number()

export function startCi(basis: Basis, screen: Screen): Allocation {
  const { port, arbiter, clients, api } = basis
  // Entitlements run by the broadcaster's clock.
  let epochMs: number | undefined
  port.on('parser.time', ({ route, utcMs }) => {
    if (route === screen.session.route) epochMs = utcMs - port.monotonicMs
  })
  const nowMs = (): number => (epochMs === undefined ? port.wallMs : epochMs + port.monotonicMs)

  const slots = arbiter.slots.map((pool, id) => new Slot(port, id, pool, nowMs))
  for (const each of slots) {
    each.on('card', (card) => clients.broadcast('tv', 'card', card))
    each.on('moduleDialogue', (dialogue) => clients.broadcast('system', 'moduleDialogue', dialogue))
  }

  const access = new ChannelAccess(basis)
  const allocation = new Allocation(basis, slots)
  allocation.on('reviewed', (outcomes) => {
    access.take(outcomes)
    for (const { user, scrambling } of outcomes) user.setScrambling(scrambling)
  })
  screen.on('playing', ({ session, channel, lease }) =>
    allocation.add(session, channel, lease.receiver, { use: 'live', isMain: session === screen.session }),
  )
  screen.on('stopped', ({ session }) => allocation.remove(session))

  const moduleIn = (id: number): Module => {
    if (!slots[id]) throw new NamedError('NotFoundError', 'There is no such slot')
    return slots[id].getModule()
  }
  api.serve<CiApi>({
    'ci.cards': {
      permission: 'tv',
      schema: NO_PARAMS,
      run: () => slots.map(({ view }) => view),
    },
    'ci.openMenu': {
      permission: 'system',
      schema: v.object({ slot }),
      run: (params) => moduleIn(params.slot).application.enterMenu(),
    },
    'ci.answer': {
      permission: 'system',
      schema: v.object({
        slot,
        item: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1))),
        text: v.optional(v.pipe(v.string(), v.maxLength(MAX_ANSWER_LENGTH))),
      }),
      run: (params) => moduleIn(params.slot).mmi.answer(params.item, params.text),
    },
  })
  return allocation
}
