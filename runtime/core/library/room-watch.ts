import type { Recording } from '../../protocol/recordings.ts'
import type { Port } from '../port.ts'
import type { Library } from './library.ts'
import { NoRoom } from './storage.ts'

const LOOK_EVERY_MS = 5000

/** Keeps room ahead of the recordings that grow, and reports those that have run out of room or lost their disk. */
export function watchRoom(port: Port, library: Library): void {
  const growing = (): Recording[] => library.all.filter(({ state, disk }) => state === 'recording' && disk)
  let lookedAtMs = -Infinity

  async function look(): Promise<void> {
    lookedAtMs = port.monotonicMs
    for (const disk of new Set(growing().map((recording) => recording.disk))) {
      await library.makeRoom(disk).catch((error: unknown) => {
        if (!(error instanceof NoRoom)) throw error
        for (const recording of growing())
          if (recording.disk === disk) library.emit('fault', { recording, fault: error.fault })
      })
    }
    library.storage.announce()
  }

  port.on('tape.grew', ({ tape }) => {
    if (tape.kind === 'recording' && port.monotonicMs - lookedAtMs >= LOOK_EVERY_MS) port.detach(look())
  })
  port.on('library.disksChanged', ({ disks }) => {
    library.storage.disks = disks
    port.detach(look())
  })
}
