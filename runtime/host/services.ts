// What the core may ask of the host.

import type { AppsServices } from '../protocol/apps.ts'
import { dispatch, type Handlers } from '../protocol/calls.ts'
import { CORE_DRIVER_METHODS, type CoreDriverMethods, type HostServices } from '../protocol/core.ts'
import type { DriverCall } from './handover/steward.ts'
import { iptvServices } from './iptv/services.ts'
import { routesServices } from './network/handed-urls.ts'
import { PinDesk } from './parental/pin-desk.ts'
import { decodeTexts } from './parser/plain-text.ts'
import { stopWork, type Parts } from './parts.ts'
import type { CoreHost } from './realms/core-realm.ts'

function isDriverMethod(method: string): method is keyof CoreDriverMethods {
  return (CORE_DRIVER_METHODS as readonly string[]).includes(method)
}

/** Functions, as the apps need the core first. */
interface AppsForCore {
  services(): Handlers<AppsServices>
  /** The core held their sessions, keys and inputs, so they cannot go on without it. */
  endAll(): void
}

export function hostForCore(parts: Parts, apps: AppsForCore, log: (text: string) => void): CoreHost {
  const { store, machine, parsers, compositor, subtitles, library, tapes, players, maintenance } = parts
  const pins = new PinDesk(store.pin)
  const { steward } = parts
  const services: Handlers<Omit<HostServices, keyof AppsServices>> = {
    ...store.channels.services,
    ...store.guide.services,
    ...store.home.services,
    ...iptvServices(store, log),
    ...subtitles.services,
    ...parts.presentations.services,
    ...library.services,
    ...tapes.services,
    ...steward.recordings.services,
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
      handover: steward.handOver(),
    }),
    'parser.start': ({ route, tuner }) => parsers.start(route, tuner),
    'parser.decodeTexts': ({ texts }) => decodeTexts(texts),
    'parser.stop': ({ route }) => parsers.stop(route),
    'library.save': (params) => {
      const { id, state } = params.recording
      if (state !== 'recording') steward.recordings.drop(({ tape }) => tape.id === id)
      return library.services['library.save'](params)
    },
    'maintenance.takeRecovery': () => store.takeRecovery(),
    'store.saveSettings': (settings) => {
      if (settings.lastKnownTimeMs !== undefined) steward.noteTime(settings.lastKnownTimeMs)
      store.saveSettings(settings)
    },
    'screen.showAlert': ({ alert }) => compositor.showAlert(alert),
    'screen.showApps': ({ clients, sound }) => compositor.show(clients, sound),
  }

  return {
    log,
    pins,
    serve(call) {
      if (call.method.startsWith('apps.')) return dispatch(apps.services(), call)
      if (isDriverMethod(call.method)) return steward.call(call as DriverCall)
      return store.watch(() => dispatch(services, call))
    },
    async reset() {
      apps.endAll()
      compositor.showAlert(null)
      await steward.keep((await machine).hardware, (spared) => stopWork(parts, spared))
    },
  }
}
