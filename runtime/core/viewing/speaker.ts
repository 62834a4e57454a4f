import type { Sound } from '../../protocol/viewing.ts'
import { Emitter } from '../../protocol/calls.ts'
import type { Port } from '../port.ts'
import type { SettingsStore } from '../settings.ts'
import { MAIN_DECODER } from './main-picture.ts'

const FACTORY_VOLUME = 60

/** The volume control, which keeps its setting while the TV is off. */
export class Speaker extends Emitter<{ changed: Sound }> {
  #decoder = MAIN_DECODER

  constructor(
    private readonly port: Port,
    private readonly settings: SettingsStore,
  ) {
    super()
    port.on('drivers.restarted', () => port.tell('audio.set', { ...this.sound, decoder: this.#decoder }))
    port.tell('audio.set', this.sound)
  }

  get sound(): Sound {
    return { volume: this.settings.get('volume') ?? FACTORY_VOLUME, muted: this.settings.get('muted') ?? false }
  }

  set({ volume, muted }: Partial<Sound>): Sound {
    if (volume !== undefined) this.settings.set('volume', volume)
    if (muted !== undefined) this.settings.set('muted', muted)
    this.port.tell('audio.set', this.sound)
    this.emit('changed', this.sound)
    return this.sound
  }

  listenTo(decoder: number): void {
    if (decoder === this.#decoder) return
    this.#decoder = decoder
    this.port.tell('audio.set', { decoder })
  }
}
