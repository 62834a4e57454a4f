import * as v from 'valibot'
import { LIVE_TV_ID, type AppsApi } from '../../protocol/apps.ts'
import { NamedError } from '../../protocol/calls.ts'
import type { PreferencesApi } from '../../protocol/preferences.ts'
import { BROADCAST_ID_PREFIX } from '../../protocol/signalling.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Client } from '../clients/clients.ts'
import { startPreferences } from '../preferences/start.ts'
import { Keys } from './keys.ts'
import { LifeCycle } from './life-cycle.ts'

const MAX_LINK_LENGTH = 8192
const id = v.pipe(v.string(), v.maxLength(255), v.trim(), v.toLowerCase())

const APP_OF_KEY = new Map([
  ['GoHome', 'home'],
  ['Guide', 'guide'],
])

/** What the broadcast's apps need of the rest. */
export interface AppStage {
  lifeCycle: LifeCycle
  isListening(app: Client): boolean
  /** Set by whoever runs them. */
  broadcast?: { pressRed(): boolean; launch(id: string): void; dismiss(): void }
}

export function startApps(basis: Basis): AppStage {
  const { port, clients, api } = basis
  const preferences = startPreferences(basis)
  const lifeCycle = new LifeCycle(port, clients)
  const open = (app: string): void => port.detach(lifeCycle.launch(app, undefined))
  const stage: AppStage = { lifeCycle, isListening: (app) => keys.isListening(app) }
  const keys: Keys = new Keys(port, clients, {
    openByKey,
    pressRed: () => stage.broadcast?.pressRed() ?? false,
    dismissBroadcastApp: () => stage.broadcast?.dismiss(),
    showLiveTv: () => lifeCycle.showLiveTv(),
  })

  function openByKey(key: string): boolean {
    const app = APP_OF_KEY.get(key)
    if (!app) return false
    if (!preferences().isSetUp) open('setup')
    else open(clients.front?.id === app ? LIVE_TV_ID : app)
    return true
  }

  function offerSetUp(): void {
    if (!preferences().isSetUp && !clients.isStandby) open('setup')
  }
  clients.on('standby', offerSetUp)
  clients.on('joined', (client) => clients.get(client)?.role === 'live-tv' && offerSetUp())

  api.serve<Omit<AppsApi, keyof PreferencesApi>>({
    'apps.list': { permission: 'system', schema: NO_PARAMS, run: () => lifeCycle.list() },
    'apps.launch': {
      permission: null,
      schema: v.object({ id, link: v.optional(v.pipe(v.string(), v.maxLength(MAX_LINK_LENGTH))) }),
      run(params, client) {
        if (client === clients.broadcastApp?.client && params.id.startsWith(BROADCAST_ID_PREFIX))
          return stage.broadcast?.launch(params.id)
        if (clients.get(client)?.trust === 'broadcast')
          throw new NamedError('SecurityError', 'A broadcast app may not launch apps')
        return lifeCycle.launch(params.id, params.link)
      },
    },
    'apps.close': {
      permission: 'system',
      schema: v.object({ id }),
      run: async (params) => void (await port.call('apps.stop', params)),
    },
    'apps.remove': {
      permission: 'system',
      schema: v.object({ id }),
      async run(params) {
        await port.call('apps.uninstall', params)
        clients.emit('uninstalled', params.id)
      },
    },
    'apps.leave': {
      permission: null,
      schema: NO_PARAMS,
      run(_, client) {
        if (clients.get(client)?.role === 'foreground') lifeCycle.showLiveTv()
      },
    },
    'apps.link': { permission: null, schema: NO_PARAMS, run: (_, client) => lifeCycle.linkOf(client) },
    'keys.listen': { permission: null, schema: NO_PARAMS, run: (_, client) => keys.listen(client) },
    'keys.answer': {
      permission: null,
      schema: v.object({ offer: v.number(), isHandled: v.boolean() }),
      run: ({ offer, isHandled }, client) => keys.answer(client, offer, isHandled),
    },
  })
  return stage
}
