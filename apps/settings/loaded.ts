import { useEffect, useRef, useState } from 'yagi:ui'

export interface Loaded<Value> {
  /** The latest, which stands while it is read again. */
  value?: Value
  error?: unknown
}

interface Refresh {
  /** For what has no event: the pause between one answer and the next question. */
  everyMs?: number
  /** Subscribes to the event that says it has changed. */
  follow?: (reload: () => void) => () => void
}

const readers = new Set<() => void>()

/** A change on one screen shows on those beneath it. */
export function reloadAll(): void {
  for (const reload of readers) reload()
}

/** Reads from the TV, and again after every change. Reads never overlap, so an old answer cannot undo a new one. */
export function useLoaded<Value>(load: () => Promise<Value>, { everyMs, follow }: Refresh = {}): Loaded<Value> {
  const [loaded, setLoaded] = useState<Loaded<Value>>({})
  const latest = useRef(load)
  latest.current = load

  useEffect(() => {
    let state: 'idle' | 'reading' | 'outdated' | 'gone' = 'idle'
    let timer: ReturnType<typeof setTimeout> | undefined

    function take(answer: Loaded<Value>): void {
      if (state === 'gone') return
      const isOutdated = state === 'outdated'
      state = 'idle'
      setLoaded(answer)
      if (isOutdated) reload()
      else if (everyMs) timer = setTimeout(reload, everyMs)
    }

    function reload(): void {
      clearTimeout(timer)
      if (state === 'reading') state = 'outdated'
      if (state !== 'idle') return
      state = 'reading'
      latest.current().then(
        (value) => take({ value }),
        (error: unknown) => take({ error }),
      )
    }

    const unfollow = follow?.(reload)
    readers.add(reload)
    reload()
    return () => {
      state = 'gone'
      clearTimeout(timer)
      readers.delete(reload)
      unfollow?.()
    }
  }, [])

  return loaded
}

/** A `follow` for one of the events of `navigator.tv`. */
export function onTv(type: 'channelschanged' | 'cicardchanged'): Refresh['follow'] {
  return (reload) => {
    navigator.tv.addEventListener(type, reload)
    return () => navigator.tv.removeEventListener(type, reload)
  }
}
