import * as v from 'valibot'
import { LIVE_TV_ID, type AppsApi } from '../../protocol/apps.ts'
import { NamedError } from '../../protocol/calls.ts'
import type { PreferencesApi } from '../../protocol/preferences.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import { startPreferences } from '../preferences/start.ts'
import { Keys } from './keys.ts'
import { LifeCycle } from './life-cycle.ts'

const MAX_LINK_LENGTH = 8192
const id = v.pipe(v.string(), v.maxLength(255), v.trim(), v.toLowerCase())

const APP_OF_KEY = new Map([
  ['GoHome', 'home'],
  ['Guide', 'guide'],
])

export function startApps(basis: Basis): void {
  const { port, clients, api } = basis
  const preferences = startPreferences(basis)
  const lifeCycle = new LifeCycle(port, clients)
  const open = (app: string): void => port.detach(lifeCycle.launch(app, undefined))
  const keys = new Keys(port, clients, (key) => {
    const app = APP_OF_KEY.get(key)
    if (!app) return false
    if (!preferences().isSetUp) open('setup')
    else open(clients.front?.id === app ? LIVE_TV_ID : app)
    return true
  })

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
      run: async (params) => void (await port.call('apps.uninstall', params)),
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
}
