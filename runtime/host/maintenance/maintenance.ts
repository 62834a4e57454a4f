import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { Emitter, NamedError, type Handlers } from '../../protocol/calls.ts'
import type { Firmware, MaintenanceHostEvents, MaintenanceServices } from '../../protocol/maintenance.ts'
import type { UpdateProgress, UpdateSearch } from '../../protocol/maintenance.ts'
import { messageOf } from '../files.ts'
import { projectPath } from '../paths.ts'
import { askDoor, type Upload } from './door.ts'
import { networkStatus, wifiRequest } from './network.ts'
import { bundlesAt, bundlesIn, type Source } from './offers.ts'
import { requestReset } from './reset.ts'

export interface MaintenanceParts {
  updater?: { door: string; address?: string }
  dataDir: string
  /** Where bundles are looked for, besides the data folder. */
  folders: string[]
  /** Stops the TV and starts it again, on a board with no updater. */
  restart?: () => void
}

export class Maintenance extends Emitter<MaintenanceHostEvents> {
  readonly services: Handlers<Omit<MaintenanceServices, 'maintenance.takeRecovery'>> = {
    'maintenance.firmware': () => this.#firmware(),
    'maintenance.findUpdates': () => this.#findUpdates(),
    'maintenance.install': ({ offer }) => this.#install(offer),
    'maintenance.restart': () => this.#restart(),
    'maintenance.reset': () => this.#reset(),
    'maintenance.network': async () => networkStatus(this.parts.updater && (await this.#ask('status')).get('wifi')),
    'maintenance.joinWifi': async ({ ssid, passphrase }) => void (await this.#ask(wifiRequest(ssid, passphrase))),
  }
  /** The last search's finds, so that an app can name only those, and never a path or an address. */
  #offered = new Map<string, Source>()

  constructor(private readonly parts: MaintenanceParts) {
    super()
  }

  /** Tells the updater that this slot works. Otherwise it restarts the board, and falls back. */
  async confirmStart(): Promise<void> {
    if (this.parts.updater) await this.#ask('started')
  }

  #updater(): NonNullable<MaintenanceParts['updater']> {
    if (this.parts.updater) return this.parts.updater
    throw new NamedError(
      'NotSupportedError',
      'This board has no updater; its own system looks after software and Wi-Fi',
    )
  }

  #ask(request: string, upload?: Upload): Promise<Map<string, string>> {
    return askDoor(this.#updater().door, request, upload)
  }

  async #firmware(): Promise<Firmware> {
    if (this.parts.updater) {
      const { version, slot, update } = Object.fromEntries(await this.#ask('status'))
      return { version, slot, update } as Firmware
    }
    const { version } = JSON.parse(readFileSync(projectPath('package.json'), 'utf8')) as { version: string }
    return { version, slot: null, update: 'none' }
  }

  async #findUpdates(): Promise<UpdateSearch> {
    const { address } = this.#updater()
    const folders = new Set([...this.parts.folders, this.parts.dataDir])
    const sources = (await Promise.all([...folders].map(bundlesIn))).flat()
    let networkFailure = null
    try {
      if (address) sources.push(...(await bundlesAt(address, (await this.#firmware()).version)))
    } catch (error) {
      networkFailure = messageOf(error)
    }
    this.#offered = new Map(sources.map((found) => [createHash('sha256').update(found.place).digest('hex'), found]))
    const offers = [...this.#offered].map(([id, { source, name, bytes }]) => ({ id, source, name, bytes }))
    return { offers, networkFailure }
  }

  async #install(id: string): Promise<void> {
    const { door } = this.#updater()
    const offer = this.#offered.get(id)
    if (!offer) throw new NamedError('NotFoundError', 'There is no such update; look for updates again')
    let last: UpdateProgress | undefined
    const report = (stage: UpdateProgress['stage'], percent: number): void => {
      if (stage !== last?.stage || percent > last.percent)
        this.emit('maintenance.progressed', (last = { stage, percent }))
    }
    async function* counted({ read, bytes }: Source): AsyncIterable<Uint8Array> {
      let sent = 0
      for await (const chunk of read()) {
        report('fetching', Math.min(100, Math.floor((100 * (sent += chunk.length)) / bytes)))
        yield chunk
      }
    }
    const onProgress = (percent: number): void => report('installing', percent)
    await askDoor(door, `install ${offer.bytes}`, { body: counted(offer), onProgress })
  }

  async #restart(): Promise<void> {
    const { updater, restart } = this.parts
    if (updater) await this.#ask('restart')
    else if (restart) restart()
    else throw new NamedError('NotSupportedError', 'This TV cannot restart itself; stop it and start it again')
  }

  async #reset(): Promise<void> {
    if (this.parts.updater) return void (await this.#ask('reset'))
    requestReset(this.parts.dataDir)
    this.parts.restart?.()
  }
}
