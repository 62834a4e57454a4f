import { callNow, coreEvents } from '../connection.ts'
import { unlessForbidden } from './mirror.ts'

/** As the core last told it, which it first does when the app joins. */
let isControlled: boolean | undefined

/** Blocks for the answer if it is read before then. False for an app without the permission. */
export function isParentalControlled(): boolean {
  return isControlled ?? unlessForbidden(() => callNow('parental.get', {}).isControlled) ?? false
}

/** The core's event also comes for the limits and the PIN. */
export function followParentalControl(tellSwitched: () => void): void {
  coreEvents.on('parental', (view) => {
    const hasSwitched = isControlled === !view.isControlled
    isControlled = view.isControlled
    if (hasSwitched) tellSwitched()
  })
}
