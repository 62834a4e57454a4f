import * as v from 'valibot'
import type { ViewingApi } from '../../protocol/viewing.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import { Screen } from './screen.ts'
import { Speaker } from './speaker.ts'

const channel = v.string()
const session = v.number()
const volume = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(100))

export function startViewing({ port, boot, settings, arbiter, channels, clients, api }: Basis): Screen {
  const screen = new Screen(port, boot.hardware, arbiter, channels, settings)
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
    'sound.get': { permission: 'system', schema: NO_PARAMS, run: () => speaker.sound },
    'sound.set': {
      permission: 'system',
      schema: v.object({ volume: v.optional(volume), muted: v.optional(v.boolean()) }),
      run: (params) => speaker.set(params),
    },
  })
  return screen
}
