import { useEffect, useRef, useState } from 'yagi:ui'
import type { TVSource } from 'yagi:system'

/** `names` are those of the channels found, in that order. */
export type Scan = { names: string[] } & (
  | { phase: 'running'; source: TVSource | undefined; progress: number }
  | { phase: 'completed' | 'stopped' }
  | { phase: 'failed'; cause: string }
)

type Ending = 'completed' | 'stopped'

/** Keeps the channels that the source has, and joins a scan that is under way. */
function scanSource(source: TVSource, onNews: (foundName?: string) => void): Promise<Ending> {
  return new Promise<Ending>((resolve, reject) => {
    source.onscanprogress = () => onNews()
    source.onscanningstatechanged = ({ state, channel }) => {
      if (state === 'completed' || state === 'stopped') resolve(state)
      else onNews(channel?.name)
    }
    if (!source.isScanning) source.startScanning({ isRescanned: false }).catch(reject)
  })
}

async function scanInTurn(sources: TVSource[], signal: AbortSignal, show: (scan: Scan) => void): Promise<void> {
  const names: string[] = []
  try {
    for (const [index, source] of sources.entries()) {
      if (signal.aborted) return show({ phase: 'stopped', names })
      const stop = (): void => void source.stopScanning().catch(console.warn)
      signal.addEventListener('abort', stop)
      const ending = await scanSource(source, (name) => {
        if (name !== undefined) names.push(name)
        const progress = (index + (source.scanProgress?.progress ?? 1)) / sources.length
        show({ phase: 'running', source, progress, names })
      }).finally(() => signal.removeEventListener('abort', stop))
      if (ending === 'stopped') return show({ phase: 'stopped', names })
    }
    show({ phase: 'completed', names })
  } catch (error) {
    show({ phase: 'failed', cause: (error as Error).message, names })
  }
}

/** Scans the sources one after another, for as long as the component is there. */
export function useScan(sources: TVSource[]): { scan: Scan; stop: () => void; restart: () => void } {
  const starting: Scan = { phase: 'running', source: sources[0], progress: 0, names: [] }
  const [scan, setScan] = useState<Scan>(starting)
  const control = useRef<AbortController | undefined>(undefined)
  const stop = (): void => control.current?.abort()
  const restart = (): void => {
    control.current = new AbortController()
    setScan(starting)
    void scanInTurn(sources, control.current.signal, setScan)
  }
  useEffect(() => {
    restart()
    return stop
  }, [])
  return { scan, stop, restart }
}
