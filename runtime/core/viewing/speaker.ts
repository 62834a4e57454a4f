import type { Sound } from '../../protocol/viewing.ts'
import { Emitter } from '../../protocol/calls.ts'
import type { Port } from '../port.ts'
import type { SettingsStore } from '../settings.ts'
import { MAIN_DECODER } from './main-picture.ts'

const FACTORY_VOLUME = 60

/** The volume control, which keeps its setting while the TV is off. */
export class Speaker extends Emitter<{ changed: Sound }> {
  #decoder = MAIN_DECODER
  #gain = 1

  constructor(
    private readonly port: Port,
    private readonly settings: SettingsStore,
  ) {
    super()
    port.on('drivers.restarted', () => port.tell('audio.set', { ...this.#output, decoder: this.#decoder }))
    port.tell('audio.set', this.#output)
  }

  get sound(): Sound {
    return { volume: this.settings.get('volume') ?? FACTORY_VOLUME, muted: this.settings.get('muted') ?? false }
  }

  set({ volume, muted }: Partial<Sound>): Sound {
    if (volume !== undefined) this.settings.set('volume', volume)
    if (muted !== undefined) this.settings.set('muted', muted)
    this.port.tell('audio.set', this.#output)
    this.emit('changed', this.sound)
    return this.sound
  }

  /** 0 to 1. It scales the volume without changing the viewer's setting. */
  setGain(gain: number): void {
    if (gain === this.#gain) return
    this.#gain = gain
    this.port.tell('audio.set', this.#output)
  }

  get #output(): Sound {
    const { volume, muted } = this.sound
    return { volume: Math.round(volume * this.#gain), muted }
  }

  listenTo(decoder: number): void {
    if (decoder === this.#decoder) return
    this.#decoder = decoder
    this.port.tell('audio.set', { decoder })
  }
}
