// DVB-coded text that comes from elsewhere than a table, such as a CI module's menus.

import { closeEvent, flush, openEvent } from '../json'
import { inputAddress } from '../transport/sync'
import { writeText } from './dvb'

/** Emits a `text` event for the `size` bytes that the host has put at `inputAddress`. */
export function decodeText(size: i32): void {
  openEvent('text')
  writeText('text', inputAddress(), inputAddress() + size)
  closeEvent()
  flush()
}
