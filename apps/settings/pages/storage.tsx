import { getStorage, onStorageChanged, setStoragePolicy, type Disk, type StoragePolicy } from 'yagi:recordings'
import { defineStrings, useFormat, type Element } from 'yagi:ui'
import { radioActions, type Action } from 'yagi:ui/screens'
import { useFlow } from '../flow.tsx'
import { Gauge } from '../gauge.tsx'
import { useLoaded } from '../loaded.ts'
import type { SettingsPage } from '../page.ts'
import { Panel } from '../panel.tsx'

const useStrings = defineStrings({
  en: {
    title: 'Storage',
    about: 'Protected recordings are never deleted to make room.',
    room: 'Room for recordings',
    internal: 'Built-in disk',
    away: 'Not plugged in',
    free: (free: string, total: string) => `${free} free of ${total}`,
    disk: 'Record to',
    reserve: 'Always keep free',
    cleanUp: 'When the disk is full',
    never: 'Stop recording',
    watched: 'Delete watched recordings',
    oldest: 'Delete the oldest recordings',
  },
  de: {
    title: 'Speicher',
    about: 'Geschützte Aufnahmen werden nie gelöscht, um Platz zu schaffen.',
    room: 'Platz für Aufnahmen',
    internal: 'Interner Speicher',
    away: 'Nicht angeschlossen',
    free: (free: string, total: string) => `${free} von ${total} frei`,
    disk: 'Aufnehmen auf',
    reserve: 'Immer frei halten',
    cleanUp: 'Wenn der Speicher voll ist',
    never: 'Aufnahme beenden',
    watched: 'Gesehene Aufnahmen löschen',
    oldest: 'Älteste Aufnahmen löschen',
  },
})

const RESERVES_BYTES = [0.5e9, 1e9, 2e9, 5e9, 10e9, 20e9, 50e9]
const CLEAN_UPS = ['never', 'watched', 'oldest'] as const

function Content(): Element {
  const strings = useStrings()
  const format = useFormat()
  const { attempt } = useFlow()
  const loaded = useLoaded(getStorage, { follow: onStorageChanged })
  const { disks = [], disk, cleanUp, reserveBytes = 0, totalBytes = 0, availableBytes = 0 } = loaded.value ?? {}
  const set = (changes: Partial<StoragePolicy>): unknown => attempt(setStoragePolicy(changes))
  const describe = ({
    id,
    name,
    isRemovable,
    isPresent,
    ...room
  }: Disk): { value: string; title: string; description: string } => ({
    value: id,
    title: isRemovable ? name : strings.internal,
    description: isPresent ? strings.free(format.bytes(room.freeBytes), format.bytes(room.totalBytes)) : strings.away,
  })
  const reserves = [...new Set([reserveBytes, ...RESERVES_BYTES.filter((bytes) => bytes < totalBytes)])]
    .sort((a, b) => a - b)
    .map((value) => ({ value, title: format.bytes(value) }))
  const cleanUps = CLEAN_UPS.map((value) => ({ value, title: strings[value] }))

  const actions: Action[] = [
    {
      kind: 'menu',
      title: strings.disk,
      subActions: radioActions(disks.map(describe), disk, (id) => set({ disk: id })),
    },
    {
      kind: 'menu',
      title: strings.reserve,
      subActions: radioActions(reserves, reserveBytes, (bytes) => set({ reserveBytes: bytes })),
    },
    {
      kind: 'menu',
      title: strings.cleanUp,
      subActions: radioActions(cleanUps, cleanUp, (rule) => set({ cleanUp: rule })),
    },
    ...disks
      .map(describe)
      .map(({ value, ...words }): Action => ({ kind: 'info', id: `disk ${value}`, icon: 'disk', ...words })),
  ]
  return (
    <Panel icon="disk" title={strings.title} about={strings.about} needs={loaded} actions={actions}>
      <Gauge
        name={strings.room}
        value={totalBytes && availableBytes / totalBytes}
        reading={format.bytes(availableBytes)}
      />
    </Panel>
  )
}

export const storage: SettingsPage = { link: 'storage', icon: 'disk', useStrings, Content }
