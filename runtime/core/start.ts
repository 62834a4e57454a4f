// Builds the subjects of the core, and joins them.

import { startAlerts } from './alerts/start.ts'
import { startApps } from './apps/start.ts'
import type { Basis } from './basis.ts'
import { startCast } from './cast/start.ts'
import { ChannelList } from './channels/channel-list.ts'
import { startChannels } from './channels/start.ts'
import { startCi } from './ci/start.ts'
import { Api } from './clients/api.ts'
import { Clients } from './clients/clients.ts'
import { startCues } from './cues/start.ts'
import { Collector } from './guide/collector.ts'
import { startGuide } from './guide/start.ts'
import { startHome } from './home/start.ts'
import { startInputs } from './inputs/start.ts'
import { startLibrary } from './library/start.ts'
import { startMaintenance } from './maintenance/start.ts'
import { startMedia } from './media/start.ts'
import { startParental } from './parental/start.ts'
import { startPlayback } from './playback/start.ts'
import type { Port } from './port.ts'
import { stayAwakeForScans, wakeForAlerts } from './power/duties.ts'
import { startPower } from './power/start.ts'
import { startRecording } from './recording/start.ts'
import { Arbiter } from './resources/arbiter.ts'
import { startRoutes } from './routes/start.ts'
import { startSecondDisplay } from './second-display/start.ts'
import { SettingsStore } from './settings.ts'
import { startSignalling } from './signalling/start.ts'
import { startViewing } from './viewing/start.ts'
import { startZapping } from './zapping/start.ts'

export async function startCore(port: Port): Promise<void> {
  // Before `boot`, as clients are let in once that is answered.
  const [stored, shelves] = await Promise.all([port.call('library.load', {}), port.call('home.load', {})])
  const boot = await port.call('boot', {})
  port.skipIds(boot.handover?.lastId ?? 0)
  port.on('core.crash', () => {
    throw new Error('The bench made the core fail')
  })
  const clients = new Clients(port)
  const basis: Basis = {
    port,
    boot,
    clients,
    api: new Api(port, clients),
    settings: new SettingsStore(port, boot.settings),
    arbiter: new Arbiter(port, boot.hardware, boot.sharing, boot.handover?.tuners),
    channels: new ChannelList(port, boot.channels),
  }
  const apps = startApps(basis)
  startMaintenance(basis)
  startRoutes(basis, startSecondDisplay(basis))
  const library = startLibrary(basis, stored)
  const screen = startViewing(basis)
  const guide = startGuide(basis, screen)
  const power = startPower(basis, screen, guide.clock)
  // Before anything that tunes, so that nothing plays unchecked.
  const vet = startParental(basis, screen, guide)
  const playback = startPlayback(basis, screen, guide, library, power)
  startCues(basis, screen)
  const inputs = startInputs(basis, screen, guide)
  const ci = startCi(basis, screen)
  const scanner = startChannels(basis, screen)
  startRecording(basis, { screen, guide, library, playback, power, ci, inputs })
  startMedia(basis, screen, startHome(basis, shelves, guide, library))
  stayAwakeForScans(power, scanner)
  const alerts = startAlerts(basis, screen, scanner)
  wakeForAlerts(port, power, alerts)
  startCast(basis, { lifeCycle: apps.lifeCycle, speaker: screen.speaker, power, alerts })
  new Collector(basis, scanner)
  startZapping(basis, screen, scanner, vet)
  startSignalling(basis, screen, apps)
}
