// Builds the parts of the core, joins them, and gets a picture on the screen.

import { ChannelList } from './channels/channel-list.ts'
import { Scanner } from './channels/scanner.ts'
import { serveApi } from './clients/api.ts'
import { Clients } from './clients/clients.ts'
import { publishEvents } from './clients/events.ts'
import { Clock } from './clock.ts'
import { Guide } from './guide/guide.ts'
import type { Port } from './port.ts'
import { Arbiter } from './resources/arbiter.ts'
import { SettingsStore } from './settings.ts'
import { Screen } from './viewing/screen.ts'
import { Speaker } from './viewing/speaker.ts'

export interface Core {
  port: Port
  clock: Clock
  channels: ChannelList
  scanner: Scanner
  guide: Guide
  screen: Screen
  speaker: Speaker
  clients: Clients
  /** Settles when first-time set-up is over. */
  setUp: Promise<void>
}

export async function startCore(port: Port): Promise<Core> {
  const boot = await port.call('boot', {})
  const settings = new SettingsStore(port, boot.settings)
  const arbiter = new Arbiter(port, boot.hardware)
  const channels = new ChannelList(port, boot.channels)
  const clients = new Clients(port)
  const screen = new Screen(port, boot.hardware, arbiter, channels, settings)
  const clock = new Clock(port, () => screen.session.route)
  const guide = new Guide(port, clock, (route) => arbiter.isReceiving(route))
  const scanner = new Scanner(port, boot, arbiter, channels, screen, settings)
  const speaker = new Speaker(port, settings)

  arbiter.on('multiplex', ({ tuning, multiplex }) => channels.refresh(tuning, multiplex))
  clients.on('foreground', ({ hasEnded, views }) => {
    screen.place(views)
    if (hasEnded && !scanner.isBusy) screen.resume()
  })

  const isSetUp = boot.settings.scannedAir === boot.air.id && channels.all.length > 0
  const setUp = isSetUp ? Promise.resolve(screen.resume()) : scanner.scanAll()
  port.detach(setUp)
  const core = { port, clock, channels, scanner, guide, screen, speaker, clients, setUp }
  serveApi(core)
  publishEvents(core)
  return core
}
