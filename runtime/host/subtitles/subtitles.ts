import type { Handlers } from '../../protocol/calls.ts'
import type { SubtitleServices } from '../../protocol/subtitles.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import type { Compositor } from '../painter/compositor.ts'

export class Subtitles {
  readonly services: Handlers<SubtitleServices> = { 'subtitles.stop': () => {} }

  constructor(
    readonly drivers: Drivers,
    readonly compositor: Compositor,
  ) {}

  stopAll(): Promise<void> {
    return Promise.resolve()
  }
}
