import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import { MAX_CAST_FRAME_BYTES } from '../../protocol/cast-link.ts'
import { CAST_APP_ID, CAST_APP_LIMITS, GUEST_POLICIES, type CastApi } from '../../protocol/cast.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import { Choices } from './choices.ts'
import { Connections } from './connections.ts'
import { startDial } from './dial.ts'
import { Guests } from './guests.ts'
import { ReceiverApps } from './receiver-apps.ts'
import { Receiver } from './receiver.ts'
import { Sessions } from './sessions.ts'
import { Television, type Parts } from './television.ts'

const MAX_NAME_LENGTH = 40

const namespace = v.pipe(
  v.string(),
  v.maxLength(CAST_APP_LIMITS.namespaceLength),
  v.regex(/^urn:x-cast:\S+$/, 'Expected a name that begins with urn:x-cast:'),
  v.check((name) => !/^urn:x-cast:com\.google\.cast\.(tp\.|receiver$)/.test(name), "That namespace is the TV's own"),
)
const namespaces = v.pipe(v.array(namespace), v.maxLength(CAST_APP_LIMITS.namespaces))
/** Cut, not refused: it is often a title that a sender gave. */
const statusText = v.pipe(
  v.string(),
  v.transform((text) => text.slice(0, CAST_APP_LIMITS.statusTextLength).replace(/[\ud800-\udbff]$/, '')),
)
const appId = v.pipe(v.string(), v.toUpperCase(), v.regex(CAST_APP_ID, 'Expected 8 letters or digits'))
const name = v.pipe(
  v.string(),
  v.trim(),
  v.nonEmpty('The name must not be empty'),
  v.maxLength(MAX_NAME_LENGTH, `The name has at most ${MAX_NAME_LENGTH} characters`),
  v.regex(/^\P{Cc}*$/u, 'The name must not hold control characters'),
)
/** The host has put a ticket in its place. */
const pin = v.optional(v.string('Expected a string'))

export function startCast(basis: Basis, parts: Parts): void {
  const { port, boot, clients, api } = basis
  const tv = new Television(basis, parts)
  const choices = new Choices(basis)
  const guests = new Guests(basis, choices)
  const apps = new ReceiverApps(basis)
  const connections = new Connections(port)
  const sessions = new Sessions(basis, tv, choices, apps, connections)
  new Receiver(basis, { tv, choices, guests, apps, connections, sessions })
  startDial(basis, tv, guests)
  choices.on('changed', (view) => clients.broadcast('system', 'castSettings', view))

  api.serve<CastApi>({
    'cast.start': {
      permission: null,
      schema: v.object({ namespaces, statusText: v.optional(statusText), appId: v.optional(appId) }),
      async run(params, client) {
        await apps.declare(client, params)
        const capabilities = { hasDisplay: !boot.cast?.isAudioOnly, name: choices.view.name }
        return { capabilities, session: sessions.viewFor(client) }
      },
    },
    'cast.answerLaunch': {
      permission: null,
      schema: v.object({ launch: v.number(), isAccepted: v.boolean() }),
      run: ({ launch, isAccepted }, client) => apps.answer(client, launch, isAccepted),
    },
    'cast.update': {
      permission: null,
      schema: v.partial(v.object({ namespaces, statusText })),
      run: (params, client) => apps.update(client, params),
    },
    'cast.sendMessage': {
      permission: null,
      schema: v.object({
        namespace: v.string(),
        // The host holds the frame to its limit. This only keeps from it what cannot fit, even as base64.
        payload: v.pipe(v.string(), v.maxLength(2 * MAX_CAST_FRAME_BYTES, 'A message is at most 64 KiB')),
        isBinary: v.optional(v.boolean()),
        sender: v.optional(v.string()),
      }),
      run: (params, client) => sessions.send(client, params),
    },
    'cast.setVolume': {
      permission: null,
      schema: v.partial(v.object({ level: v.number(), muted: v.boolean() })),
      run(params, client) {
        sessions.require(client)
        if (!tv.setVolume(params)) throw new NamedError('InvalidStateError', 'An emergency alert is on')
        return tv.volume
      },
    },
    'cast.endSession': {
      permission: null,
      schema: NO_PARAMS,
      run: (_, client) => void (sessions.viewFor(client) && sessions.stop()),
    },
    'cast.getSettings': { permission: 'system', schema: NO_PARAMS, run: () => choices.view },
    'cast.setSettings': {
      permission: 'system',
      schema: v.partial(v.object({ isOn: v.boolean(), name, guests: v.picklist(GUEST_POLICIES), pin })),
      async run({ pin: ticket, ...change }) {
        if (change.guests && change.guests !== 'pin') await guests.requirePin(ticket)
        await choices.change(change)
        return choices.view
      },
    },
    'cast.forgetSenders': {
      permission: 'system',
      schema: NO_PARAMS,
      run() {
        choices.forgetAll()
        return choices.view
      },
    },
    'cast.waitingGuest': { permission: 'system', schema: NO_PARAMS, run: () => guests.first },
    'cast.answerGuest': {
      permission: 'system',
      schema: v.object({ guest: v.number(), isAllowed: v.boolean(), pin }),
      run: (params) => guests.answer(params.guest, params.isAllowed, params.pin),
    },
  })
}
