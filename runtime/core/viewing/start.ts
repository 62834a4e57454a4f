import * as v from 'valibot'
import type { ViewingApi } from '../../protocol/viewing.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import { Preferences } from './preferences.ts'
import { Screen } from './screen.ts'
import { Speaker } from './speaker.ts'

const channel = v.string()
const session = v.number()
const languages = v.pipe(
  v.array(v.pipe(v.string(), v.trim(), v.toLowerCase(), v.regex(/^[a-z]{3}$/, 'Expected an ISO 639-2 code'))),
  v.maxLength(16),
)
const volume = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(100))

export function startViewing({ port, boot, settings, arbiter, channels, clients, api }: Basis): Screen {
  const preferences = new Preferences(settings)
  const screen = new Screen(port, boot.hardware, arbiter, channels, settings, preferences)
  const speaker = new Speaker(port, settings)

  clients.on('foreground', ({ views }) => screen.place(views))
  clients.on('joined', (client) => {
    if (clients.may(client, 'tv')) clients.send(client, 'session', screen.session.view)
  })
  screen.session.on('changed', (view) => clients.broadcast('tv', 'session', view))
  speaker.on('changed', (sound) => clients.broadcast('system', 'sound', sound))

  api.serve<ViewingApi>({
    'sessions.list': { permission: 'tv', schema: NO_PARAMS, run: () => [screen.session.view] },
    'sessions.tune': {
      permission: 'tv',
      schema: v.object({ channel, session: v.optional(session) }),
      run(params) {
        const target = screen.getSession(params.session ?? screen.session.id)
        screen.watch(channels.get(params.channel))
        return target.view
      },
    },
    'sessions.stop': {
      permission: 'tv',
      schema: v.object({ session }),
      run: (params) => screen.getSession(params.session).stop(),
    },
    'sessions.awaitPicture': {
      permission: 'tv',
      schema: v.object({ session }),
      run: (params) => screen.getSession(params.session).awaitPicture(),
    },
    'sessions.selectTrack': {
      permission: 'tv',
      schema: v.object({ session, track: v.nullable(v.string()) }),
      run: (params) => screen.getSession(params.session).selectTrack(params.track),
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
      run: (params) => speaker.set(params),
    },
  })
  return screen
}
