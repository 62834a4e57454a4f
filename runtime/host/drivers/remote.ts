import { meaningOf, type KeyMap } from '../board/key-map.ts'
import { messageOf } from '../files.ts'
import type { Drivers } from './supervisor.ts'

interface Keypad {
  keyDown(key: string): Promise<void>
  keyUp(key: string): Promise<void>
}

/** Works the TV by the keys that the drivers report. */
export function followRemote(
  drivers: Drivers,
  keys: KeyMap | undefined,
  tv: Keypad,
  log: (text: string) => void,
): void {
  const held = new Set<string>()
  const send = (key: string, isDown: boolean): void => {
    if (isDown) held.add(key)
    else held.delete(key)
    const handled = isDown ? tv.keyDown(key) : tv.keyUp(key)
    handled.catch((error: unknown) => log(`The key ${key} was lost: ${messageOf(error)}`))
  }
  drivers.on('input.key', ({ code, isDown }) => {
    const key = meaningOf(code, keys)
    if (key !== undefined) send(key, isDown)
  })
  // The daemon that saw these pressed will never report their release.
  drivers.on('restarted', () => held.forEach((key) => send(key, false)))
}
