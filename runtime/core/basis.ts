import type { Boot } from '../protocol/core.ts'
import type { ChannelList } from './channels/channel-list.ts'
import type { Api } from './clients/api.ts'
import type { Clients } from './clients/clients.ts'
import type { Port } from './port.ts'
import type { Arbiter } from './resources/arbiter.ts'
import type { SettingsStore } from './settings.ts'

/** What every subject of the core is started with. */
export interface Basis {
  port: Port
  boot: Boot
  settings: SettingsStore
  arbiter: Arbiter
  channels: ChannelList
  clients: Clients
  api: Api
}
