// What the core may ask of the host.

import { debuglog } from 'node:util'
import type { AppsServices } from '../protocol/apps.ts'
import { dispatch, type Handlers, type ParamsOf } from '../protocol/calls.ts'
import { CORE_DRIVER_METHODS, type Boot, type CoreDriverMethods, type HostServices } from '../protocol/core.ts'
import type { Drivers } from './drivers/supervisor.ts'
import type { Library } from './library/library.ts'
import type { Maintenance } from './maintenance/maintenance.ts'
import type { Compositor } from './painter/compositor.ts'
import { PinDesk } from './parental/pin-desk.ts'
import type { LiveParsers } from './parser/live-parsers.ts'
import { decodeTexts } from './parser/plain-text.ts'
import type { Players } from './player/players.ts'
import type { CoreHost } from './realms/core-realm.ts'
import type { Store } from './store/store.ts'
import type { Subtitles } from './subtitles/subtitles.ts'
import type { Tapes } from './tapes/tapes.ts'

/** Prints with NODE_DEBUG=yagi. */
const debug = debuglog('yagi')

export interface ServiceParts {
  drivers: Drivers
  parsers: LiveParsers
  subtitles: Subtitles
  store: Store
  library: Library
  maintenance: Maintenance
  tapes: Tapes
  players: Players
  compositor: Compositor
  /** Asked for late, as the apps need the core first. */
  apps: () => Handlers<AppsServices>
  /** Settles when the drivers have started. */
  machine: Promise<Pick<Boot, 'hardware' | 'sharing' | 'country' | 'trustsWallClock' | 'air'>>
  log(text: string): void
}

function isDriverMethod(method: string): method is keyof CoreDriverMethods {
  return (CORE_DRIVER_METHODS as readonly string[]).includes(method)
}

export function hostForCore({
  drivers,
  parsers,
  subtitles,
  store,
  library,
  maintenance,
  tapes,
  players,
  compositor,
  apps,
  machine,
  log,
}: ServiceParts): CoreHost {
  const pins = new PinDesk(store.pin)
  const openRoutes = new Set<number>()
  const services: Handlers<Omit<HostServices, keyof AppsServices>> = {
    ...store.channels.services,
    ...store.guide.services,
    ...subtitles.services,
    ...library.services,
    ...tapes.services,
    ...players.services,
    ...pins.services,
    ...maintenance.services,
    'maintenance.joinWifi': ({ ssid, passphrase: ticket }) =>
      maintenance.services['maintenance.joinWifi']({ ssid, passphrase: pins.redeem(ticket) }),
    boot: async () => ({
      ...(await machine),
      hasPin: pins.hasPin,
      channels: store.channels.load(),
      settings: store.loadSettings(),
    }),
    'parser.start': ({ route, tuner }) => parsers.start(route, tuner),
    'parser.decodeTexts': ({ texts }) => decodeTexts(texts),
    'parser.stop': ({ route }) => parsers.stop(route),
    'store.saveSettings': (settings) => store.saveSettings(settings),
    'screen.showAlert': ({ alert }) => compositor.showAlert(alert),
    'screen.showApps': ({ clients, sound }) => compositor.show(clients, sound),
  }
  drivers.on('restarted', () => openRoutes.clear())

  return {
    log,
    pins,
    serve(call) {
      debug('%s %j', call.method, call.params)
      if (call.method.startsWith('apps.')) return dispatch(apps(), call)
      if (!isDriverMethod(call.method)) return dispatch(services, call)
      const params = call.params as ParamsOf<CoreDriverMethods[keyof CoreDriverMethods]>
      if ('route' in params) openRoutes[call.method === 'demux.close' ? 'delete' : 'add'](params.route)
      return drivers.call(call.method, params)
    },
    async reset() {
      compositor.showAlert(null)
      const { tuners, decoders, display } = (await machine).hardware
      await Promise.allSettled([
        parsers.stopAll(),
        subtitles.stopAll(),
        players.stopAll().then(() => tapes.stopAll()),
        drivers.call('audio.set', { decoder: 0 }),
        ...[...openRoutes].map((route) => drivers.call('demux.close', { route })),
        ...tuners.map((_, tuner) => drivers.call('tuner.release', { tuner })),
        ...Array.from({ length: decoders }, (_, decoder) => [
          drivers.call('decoder.stop', { decoder }),
          drivers.call('plane.set', { plane: decoder, x: 0, y: 0, ...display, blank: false }),
        ]).flat(),
      ])
      openRoutes.clear()
    },
  }
}
