import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import { inputChannelId, type InputSessionApi, type InputViewerApi } from '../../protocol/inputs.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Guide } from '../guide/guide.ts'
import type { Screen } from '../viewing/screen.ts'
import { serveCatalogue } from './catalogue.ts'
import { InputApps } from './input-apps.ts'
import { InputSession } from './input-session.ts'
import type { Inputs } from './inputs.ts'
import { Registry } from './registry.ts'
import * as schemas from './schemas.ts'
import { Syncs } from './syncs.ts'

const { session, label, data } = schemas

/** Comes before anything that tunes, as the last channel may be an input's. */
export function startInputs(basis: Basis, screen: Screen, guide: Guide): Inputs {
  const { port, channels, clients, api } = basis
  const registry = new Registry(basis)
  const { passthroughs = [] } = basis.boot.hardware
  const inputs: Inputs = { registry, apps: new InputApps(basis), passthroughs }
  const syncs = new Syncs(basis, registry, inputs.apps)
  const studio = { basis, screen, clock: guide.clock, inputs }
  serveCatalogue(basis, screen, guide, inputs, syncs)
  screen.supplier = (channel, viewing) => new InputSession(studio, channel.input?.app ?? '', channel, viewing)

  /** Undefined for one that is over: the app may not have heard yet. */
  function ownSession(client: number, id: number): InputSession | undefined {
    const all = screen.sessions.map(({ supply }) => supply).filter((supply) => supply instanceof InputSession)
    return all.find((other) => other.id === id && other.client?.client === client)
  }

  function watchedSession(client: number, id: number): InputSession {
    const { supply } = screen.getSession(client, id)
    if (supply instanceof InputSession) return supply
    throw new NamedError('InvalidStateError', "The session is not on an input's channel")
  }

  let overlay: number | undefined
  screen.on('changed', () => {
    const { supply } = screen.session
    const wanted = supply instanceof InputSession && supply.showsOverlay ? supply.client?.client : undefined
    if (wanted !== overlay) clients.setOverlay((overlay = wanted))
  })
  channels.on('changed', () => {
    for (const watching of screen.sessions) {
      if (!watching.channel?.input || channels.find(watching.channel.id)) continue
      screen.stop(watching)
      if (watching === screen.session) screen.resume()
    }
    // A TV that had nothing to show.
    const isIdle = !screen.session.target && !channels.broadcast.length && clients.front === clients.liveTv
    if (isIdle && channels.supplied.size && !clients.isStandby) screen.resume()
  })
  clients.on('uninstalled', (app) => registry.forget(app))
  clients.on('left', () => port.detach(registry.sweep()))
  clients.on('joined', (id) => {
    const client = clients.get(id)
    // A new version may have given up the permission.
    if (client?.trust === 'installed' && !clients.may(id, 'inputs')) registry.forget(client.id)
  })
  port.detach(registry.sweep())
  syncs.watch()

  api.serve<InputSessionApi>({
    'inputs.listPassthroughs': {
      permission: 'inputs',
      schema: NO_PARAMS,
      run: () => Promise.all(passthroughs.map((name) => port.call('passthrough.status', { port: name }))),
    },
    'inputs.show': {
      permission: 'inputs',
      schema: v.object({ session, picture: schemas.picture }),
      run: (params, client) => ownSession(client, params.session)?.picture.show(params.picture),
    },
    'inputs.report': {
      permission: 'inputs',
      schema: schemas.report,
      run: ({ session: id, ...changes }, client) => ownSession(client, id)?.take(changes),
    },
    'inputs.retune': {
      permission: 'inputs',
      schema: v.object({ session, key: schemas.key }),
      run(params, client) {
        const own = ownSession(client, params.session)
        if (own && !clients.interruption.hasScreen)
          screen.watch(channels.get(inputChannelId(own.app, params.key)), own.viewing)
      },
    },
    'inputs.sendMessage': {
      permission: 'inputs',
      schema: v.object({ session, type: label, data }),
      run({ session: id, ...message }, client) {
        const viewing = ownSession(client, id)?.viewing
        if (!viewing || viewing.view.block) return
        for (const { client: other } of clients.all)
          if (clients.may(other, 'tv') && screen.sessionsOf(other).includes(viewing))
            clients.send(other, 'inputMessage', { session: viewing.id, ...message })
      },
    },
    'inputs.answer': {
      permission: 'inputs',
      schema: v.object({ session, request: v.number(), data, failure: schemas.failure }),
      run({ session: id, request, data: answer, failure }, client) {
        const outcome = failure === undefined ? { data: answer } : new NamedError('OperationError', failure)
        ownSession(client, id)?.requests.settle(request, outcome)
      },
    },
  })

  api.serve<InputViewerApi>({
    'inputs.list': {
      permission: 'tv',
      schema: NO_PARAMS,
      async run() {
        const installed = await port.call('apps.installed', {})
        const unmet = installed.filter(({ id, permissions }) => permissions.includes('inputs') && !registry.get(id))
        return [
          ...registry.apps.map((app) => registry.viewOf(app, installed.find(({ id }) => id === app)?.name)),
          ...unmet.map(({ id, name }) => ({ app: id, name, isSetUp: false, channelCount: 0 })),
        ]
      },
    },
    'inputs.sync': {
      permission: 'system',
      schema: v.object({ app: label }),
      async run({ app }) {
        await syncs.request(app)
        return registry.viewOf(app)
      },
    },
    'sessions.sendKey': {
      permission: 'system',
      schema: v.object({ session, key: label, isRepeat: v.boolean() }),
      run: (params, client) => watchedSession(client, params.session).sendKey(params.key, params.isRepeat),
    },
    'sessions.selectAudioPresentation': {
      permission: 'tv',
      schema: v.object({ session, presentation: label }),
      run: (params, client) => watchedSession(client, params.session).selectAudioPresentation(params.presentation),
    },
    'sessions.request': {
      permission: 'tv',
      schema: schemas.request,
      run: (params, client) => watchedSession(client, params.session).request(params),
    },
  })
  return inputs
}
