// The table of what clients may call: the permission each method needs, and the shape of its parameters.

import * as v from 'valibot'
import type { ApiMethods, Permission } from '../../protocol/api.ts'
import {
  NamedError,
  answer,
  type Answer,
  type CallMessage,
  type ParamsOf,
  type ResultOf,
} from '../../protocol/calls.ts'
import { SOURCE_TYPES } from '../../protocol/channels.ts'
import { viewOf } from '../channels/channel-list.ts'
import type { Core } from '../start.ts'

interface Entry<Params, Result> {
  permission: Permission
  schema: v.GenericSchema<unknown, Params>
  run(params: Params): Answer<Result>
}

type Table = { [Name in keyof ApiMethods]: Entry<ParamsOf<ApiMethods[Name]>, ResultOf<ApiMethods[Name]>> }

const nothing = v.object({})
const source = v.picklist(SOURCE_TYPES)
const channel = v.string()
const session = v.number()
const timeMs = v.optional(v.number())
const volume = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(100))

function methods({ channels, scanner, guide, screen, speaker, setUp }: Core): Table {
  return {
    'sources.list': { permission: 'tv', schema: nothing, run: () => scanner.sources() },
    'channels.list': {
      permission: 'tv',
      schema: v.object({ source: v.optional(source) }),
      run: (params) => (params.source ? channels.of(params.source) : channels.all).map(viewOf),
    },
    'scan.start': {
      permission: 'scan',
      schema: v.object({ source, isRescanned: v.optional(v.boolean()) }),
      run: (params) => scanner.start(params.source, params.isRescanned ?? false),
    },
    'scan.stop': { permission: 'scan', schema: v.object({ source }), run: (params) => scanner.stop(params.source) },
    'scan.all': { permission: 'scan', schema: nothing, run: () => scanner.scanAll() },
    'setup.await': { permission: 'tv', schema: nothing, run: () => setUp },
    'programs.list': {
      permission: 'tv',
      schema: v.object({ channel, fromMs: timeMs, toMs: timeMs }),
      run: (params) => guide.events(channels.get(params.channel), params.fromMs, params.toMs),
    },
    'programs.nowNext': {
      permission: 'tv',
      schema: v.object({ channel }),
      run: (params) => guide.nowNext(channels.get(params.channel)),
    },
    'sessions.list': { permission: 'tv', schema: nothing, run: () => [screen.session.view] },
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
    'sound.get': { permission: 'system', schema: nothing, run: () => speaker.sound },
    'sound.set': {
      permission: 'system',
      schema: v.object({ volume: v.optional(volume), muted: v.optional(v.boolean()) }),
      run: (params) => speaker.set(params),
    },
  }
}

export function serveApi(core: Core): void {
  const table = new Map<string, Entry<unknown, unknown>>(Object.entries(methods(core)))

  function run(client: number, { method, params }: CallMessage): unknown {
    const entry = table.get(method)
    if (!entry) throw new NamedError('NotSupportedError', 'There is no such method')
    if (!core.clients.may(client, entry.permission))
      throw new NamedError('SecurityError', `The app lacks the permission '${entry.permission}'`)
    const parsed = v.safeParse(entry.schema, params)
    if (!parsed.success)
      throw new NamedError('TypeError', `${v.getDotPath(parsed.issues[0]) ?? method}: ${parsed.issues[0].message}`)
    return entry.run(parsed.output)
  }

  core.port.on('request', ({ client, call }) => {
    void answer(call.id, () => run(client, call)).then((message) =>
      core.port.send({ type: 'toClient', client, message }),
    )
  })
}
