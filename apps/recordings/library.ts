import { getChannel } from 'yagi:channels'
import { getSeries, getStorage, onStorageChanged, type Series, type Storage, type TVRecording } from 'yagi:recordings'
import { useEffect, useMemo, useState } from 'yagi:ui'

export interface BookedSeries extends Series {
  channelName: string
  /** Earliest first. */
  bookings: TVRecording[]
}

export interface Library {
  /** Newest first. */
  recordings: TVRecording[]
  /** Earliest first. */
  bookings: TVRecording[]
  series: BookedSeries[]
  storage: Storage
}

async function readLibrary(): Promise<Library> {
  const [entries, rules, storage] = await Promise.all([navigator.tv.getRecordings(), getSeries(), getStorage()])
  entries.sort((a, b) => a.startTime - b.startTime)
  const bookings = entries.filter(({ state }) => state === 'scheduled')
  const names = new Map(entries.map(({ channel }) => [channel.id, channel.name]))
  for (const { channelId } of rules)
    if (!names.has(channelId)) names.set(channelId, (await getChannel(channelId))?.name ?? '')
  const series = rules.map((rule) => ({
    ...rule,
    channelName: names.get(rule.channelId) ?? '',
    bookings: bookings.filter(({ seriesRuleId }) => seriesRuleId === rule.id),
  }))
  return { recordings: entries.filter(({ state }) => state !== 'scheduled').reverse(), bookings, series, storage }
}

/** Follows the library. It is undefined at first, and an error if it cannot be read. */
export function useLibrary(): [library: Library | Error | undefined, reload: () => Promise<void>] {
  const [library, setLibrary] = useState<Library | Error | undefined>(undefined)
  const reload = useMemo(() => () => readLibrary().then(setLibrary, setLibrary), [])
  useEffect(() => {
    let timer: number | undefined
    // A series changes many bookings at once, and they share one reading.
    function reloadSoon(): void {
      clearTimeout(timer)
      timer = setTimeout(() => void reload(), 20)
    }
    navigator.tv.addEventListener('recordingchanged', reloadSoon)
    onStorageChanged(reloadSoon)
    void reload()
  }, [])
  return [library, reload]
}
