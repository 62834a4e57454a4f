import { createContext } from 'preact'
import { useContext, useLayoutEffect, useRef } from 'preact/hooks'
import type { KeyDetails } from '../../protocol/apps.ts'
import { core, coreEvents, runCallback } from '../connection.ts'

/** Takes a UI Events key name. Returning true keeps a volume, channel or track key from live TV. */
export type KeyListener = (key: string, details: KeyDetails) => unknown

const listeners = new Set<{ listener: KeyListener }>()

// These fail only if the core restarts, and a key that is lost then is no reason to end the app.
const announce = (): void => void core.call('keys.listen', {}).catch(() => {})
const answer = (offer: number, isHandled: boolean): void =>
  void core.call('keys.answer', { offer, isHandled }).catch(() => {})

coreEvents.on('key', ({ key, offer, ...details }) => {
  let isHandled = false
  for (const { listener } of [...listeners]) {
    runCallback(() => {
      const result = listener(key, details)
      isHandled ||= result === true
      return result
    })
  }
  if (offer !== undefined) answer(offer, isHandled)
})
coreEvents.on('joined', () => listeners.size && announce())

/** Listens to the remote control. Returns the function that stops listening. */
export function onKey(listener: KeyListener): () => void {
  const entry = { listener }
  if (!listeners.size) announce()
  listeners.add(entry)
  return () => void listeners.delete(entry)
}

export const IsActive = createContext(true)

/** False while another screen of a `Stack` covers the component's. */
export function useIsActive(): boolean {
  return useContext(IsActive)
}

/** Listens to the remote control while the component is shown, and not covered. */
export function useKey(listener: KeyListener): void {
  const latest = useRef<KeyListener | null>(null)
  latest.current = useIsActive() ? listener : null
  useLayoutEffect(() => onKey((key, details) => latest.current?.(key, details)), [])
}
