import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import { SOURCE_TYPES } from '../../protocol/channels.ts'
import type { Tuning } from '../../protocol/drivers.ts'
import { QUALITIES } from '../../protocol/resources.ts'
import type { SessionsApi } from '../../protocol/viewing.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import { TUNING_FIELDS, whole } from '../clients/schemas.ts'
import { Preferences } from './preferences.ts'
import { Screen } from './screen.ts'
import { Speaker } from './speaker.ts'

const channel = v.string()
const session = v.number()
const frequency = { tuning: v.object(TUNING_FIELDS), serviceId: v.optional(whole(0, 0xffff)) }
const languages = v.pipe(
  v.array(v.pipe(v.string(), v.trim(), v.toLowerCase(), v.regex(/^[a-z]{3}$/, 'Expected an ISO 639-2 code'))),
  v.maxLength(16),
)
const volume = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(100))

export function startViewing(basis: Basis): Screen {
  const { port, settings, arbiter, channels, clients, api } = basis
  const preferences = new Preferences(settings)
  const speaker = new Speaker(port, settings)
  const screen = new Screen(basis, preferences, speaker)

  function receivable<Params extends { tuning: Tuning }>(params: Params): Params {
    const { deliverySystem } = params.tuning
    if (!arbiter.receives(deliverySystem))
      throw new NamedError('NotSupportedError', `No tuner receives ${deliverySystem}`)
    return params
  }

  clients.on('foreground', ({ client, views }) => screen.place(client, views))
  clients.on('joined', (client) => {
    if (clients.may(client, 'tv')) clients.send(client, 'session', screen.session.view)
  })
  port.on('client.left', ({ client }) => screen.closeAllOf(client))
  screen.session.on('changed', (view) => clients.broadcast('tv', 'session', view))
  screen.on('further', ({ owner, view }) => {
    if (clients.may(owner, 'tv')) clients.send(owner, 'session', view)
  })
  arbiter.on('tuner', (event) => clients.broadcast('tv', 'tuner', event))
  speaker.on('changed', (sound) => clients.broadcast('system', 'sound', sound))

  api.serve<SessionsApi>({
    'tuners.list': { permission: 'tv', schema: NO_PARAMS, run: () => arbiter.tuners },
    'tuners.uses': { permission: 'system', schema: NO_PARAMS, run: () => arbiter.uses },
    'sessions.list': {
      permission: 'tv',
      schema: NO_PARAMS,
      run: (_, client) => screen.sessionsOf(client).map(({ view }) => view),
    },
    'sessions.countAdditional': {
      permission: 'tv',
      schema: v.object({
        source: v.picklist([...SOURCE_TYPES, 'input']),
        quality: v.picklist([...QUALITIES, 'record']),
      }),
      run: ({ source, quality }) =>
        source === 'input' ? arbiter.decoders.within({ use: 'live' }).length : arbiter.countAdditional(source, quality),
    },
    'sessions.open': {
      permission: 'tv',
      schema: v.lazy((params) =>
        v.is(v.object({ tuning: v.unknown() }), params) ? v.object(frequency) : v.object({ channel }),
      ),
      run(params, client) {
        const target = 'channel' in params ? { channel: channels.getTunable(params.channel) } : receivable(params)
        return screen.open(client, target).view
      },
    },
    'sessions.tune': {
      permission: 'tv',
      schema: v.object({ channel, session: v.optional(session) }),
      run(params, client) {
        const tuned = screen.getSession(client, params.session)
        screen.watch(channels.getTunable(params.channel), tuned)
        return tuned.view
      },
    },
    'sessions.tuneTo': {
      permission: 'tv',
      schema: v.object({ ...frequency, session: v.optional(session) }),
      run({ session: id, ...target }, client) {
        const tuned = screen.getSession(client, id)
        tuned.tune(receivable(target))
        return tuned.view
      },
    },
    'sessions.stop': {
      permission: 'tv',
      schema: v.object({ session }),
      run: (params, client) => screen.stop(screen.getSession(client, params.session)),
    },
    'sessions.awaitPicture': {
      permission: 'tv',
      schema: v.object({ session }),
      run: (params, client) => screen.getSession(client, params.session).awaitPicture(),
    },
    'sessions.selectTrack': {
      permission: 'tv',
      schema: v.object({ session, track: v.nullable(v.string()) }),
      run: (params, client) => screen.getSession(client, params.session).selectTrack(params.track),
    },
    'trackPreferences.get': { permission: 'system', schema: NO_PARAMS, run: () => preferences.tracks },
    'trackPreferences.set': {
      permission: 'system',
      schema: v.partial(
        v.object({
          audioLanguages: languages,
          subtitleLanguages: languages,
          subtitles: v.boolean(),
          audioDescription: v.boolean(),
        }),
      ),
      run: (params) => preferences.set(params),
    },
    'sound.get': { permission: 'system', schema: NO_PARAMS, run: () => speaker.sound },
    'sound.set': {
      permission: 'system',
      schema: v.object({ volume: v.optional(volume), muted: v.optional(v.boolean()) }),
      run(params, client) {
        const sound = speaker.set(params)
        clients.noteSound(client, sound)
        return sound
      },
    },
  })
  return screen
}
