import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { Disk, LibraryApi, StoredLibrary } from '../../protocol/library.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import { whole } from '../clients/schemas.ts'
import type { Port } from '../port.ts'
import { Library } from './library.ts'
import { watchRoom } from './room-watch.ts'

/** Lists the recordings on a disk that have no entry, and corrects the lengths that a crash left behind. */
async function review(port: Port, library: Library, disk: string): Promise<void> {
  const { measures, strays } = await port.call('library.review', { disk })
  for (const { id, ...measure } of measures) if (library.find(id)?.state !== 'recording') library.update(id, measure)
  for (const { name, recording } of strays) library.add({ ...recording, id: library.newId() }, name)
  // Only now can their tapes be measured.
  if (strays.length > 0) await review(port, library, disk)
}

/** Reviews each disk as it comes, one at a time, so that no stray is listed twice. */
function reviewArrivals(port: Port, library: Library): void {
  let reviewed: string[] = []
  let last = Promise.resolve()
  function take(disks: Disk[]): void {
    const present = disks.filter(({ isPresent }) => isPresent).map(({ id }) => id)
    for (const disk of present.filter((id) => !reviewed.includes(id))) {
      last = Promise.allSettled([last]).then(() => review(port, library, disk))
      port.detach(last)
    }
    reviewed = present
  }
  take(library.storage.disks)
  port.on('library.disksChanged', ({ disks }) => take(disks))
}

export function startLibrary(basis: Basis, stored: StoredLibrary): Library {
  const { port, api, settings } = basis
  const library = new Library(basis, stored)
  const { storage } = library
  reviewArrivals(port, library)
  watchRoom(port, library)
  port.on('tape.grew', ({ tape, extent: { sizeBytes, toMs } }) => {
    if (tape.kind === 'recording' && library.find(tape.id)?.state === 'recording')
      library.update(tape.id, { sizeBytes, durationMs: toMs })
  })

  api.serve<LibraryApi>({
    'storage.get': {
      permission: 'record',
      schema: NO_PARAMS,
      run: () => storage.refresh().then(() => storage.view),
    },
    'storage.set': {
      // The policy deletes every app's recordings.
      permission: 'system',
      schema: v.object({
        reserveBytes: v.optional(whole(0, Number.MAX_SAFE_INTEGER)),
        cleanUp: v.optional(v.picklist(['never', 'watched', 'oldest'])),
        disk: v.optional(v.string()),
      }),
      async run(changes) {
        const ids = storage.disks.map(({ id }) => id)
        if (changes.disk !== undefined && !ids.includes(changes.disk))
          throw new NamedError('NotFoundError', `There is no such disk; choose ${ids.join(', ')}`)
        settings.set('storage', { ...settings.get('storage'), ...changes })
        await storage.refresh()
        storage.announce()
        return storage.view
      },
    },
  })
  return library
}
