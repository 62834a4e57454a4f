import { getPreferences, onPreferencesChanged, type Preferences } from 'yagi:system'
import { useEffect, useState } from 'yagi:ui'

export function usePreferences(): Preferences {
  const [preferences, setKnown] = useState(getPreferences)
  useEffect(() => onPreferencesChanged(setKnown), [])
  return preferences
}

/** Undefined until the first answer. Asks again at each such event. */
export function useAnswer<Answer>(
  ask: () => Promise<Answer>,
  event?: 'tunerchanged' | 'channelschanged',
): Answer | undefined {
  const [answer, setAnswer] = useState<Answer | undefined>(undefined)
  useEffect(() => {
    const refresh = (): void => void ask().then(setAnswer)
    refresh()
    if (!event) return
    navigator.tv.addEventListener(event, refresh)
    return () => navigator.tv.removeEventListener(event, refresh)
  }, [])
  return answer
}
