import { Emitter } from '../protocol/calls.ts'
import type { Settings } from '../protocol/core.ts'
import type { Port } from './port.ts'

/** The settings, written through to storage as they change. */
export class SettingsStore extends Emitter<{ changed: keyof Settings }> {
  constructor(
    private readonly port: Port,
    private readonly values: Settings,
  ) {
    super()
  }

  get<Key extends keyof Settings>(key: Key): Settings[Key] {
    return this.values[key]
  }

  set<Key extends keyof Settings>(key: Key, value: Settings[Key]): void {
    if (this.values[key] === value) return
    this.values[key] = value
    this.port.tell('store.saveSettings', { [key]: value })
    this.emit('changed', key)
  }
}
