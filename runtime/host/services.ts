// What the core may ask of the host.

import { debuglog } from 'node:util'
import type { AppsServices } from '../protocol/apps.ts'
import { dispatch, type Handlers, type ParamsOf } from '../protocol/calls.ts'
import { CORE_DRIVER_METHODS, type CoreDriverMethods, type HostServices } from '../protocol/core.ts'
import { iptvServices } from './iptv/services.ts'
import { routesServices } from './network/handed-urls.ts'
import { PinDesk } from './parental/pin-desk.ts'
import { decodeTexts } from './parser/plain-text.ts'
import { stopWork, type Parts } from './parts.ts'
import type { CoreHost } from './realms/core-realm.ts'

/** Prints with NODE_DEBUG=yagi. */
const debug = debuglog('yagi')

function isDriverMethod(method: string): method is keyof CoreDriverMethods {
  return (CORE_DRIVER_METHODS as readonly string[]).includes(method)
}

/** `apps` is asked for late, as the apps need the core first. */
export function hostForCore(parts: Parts, apps: () => Handlers<AppsServices>, log: (text: string) => void): CoreHost {
  const { store, drivers, machine, parsers, compositor, subtitles, library, tapes, players, maintenance } = parts
  const pins = new PinDesk(store.pin)
  const openRoutes = new Set<number>()
  const services: Handlers<Omit<HostServices, keyof AppsServices>> = {
    ...store.channels.services,
    ...store.guide.services,
    ...store.home.services,
    ...iptvServices(store, log),
    ...subtitles.services,
    ...parts.presentations.services,
    ...library.services,
    ...tapes.services,
    ...players.services,
    ...parts.streams.services,
    ...parts.cues.services,
    ...parts.casting.services,
    ...routesServices,
    ...pins.services,
    ...maintenance.services,
    'maintenance.joinWifi': ({ ssid, passphrase: ticket }) =>
      maintenance.services['maintenance.joinWifi']({ ssid, passphrase: pins.redeem(ticket) }),
    boot: async () => ({
      ...(await machine),
      cast: parts.casting.boot,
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
        stopWork(parts),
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
