// Whether a PID is scrambled, and with which key. A change must show in several packets before it is told,
// since noise can set or clear the bits of any one.

import { closeEvent, flag, integer, openEvent, word } from '../json'
import { PidState } from './pids'

/** The scrambling control bits, which mean the same in a packet's header and a PES header (ETR 289 §5). */
const CLEAR: u8 = 0
const EVEN_KEY: u8 = 2
const ODD_KEY: u8 = 3
const PACKETS_TO_CONFIRM: u8 = 3

function tell(pid: i32, state: PidState, control: u8): void {
  state.dissent = state.clearInARow = 0
  if (control == state.scrambling) return
  state.scrambling = control
  openEvent('scrambling')
  integer('pid', pid)
  flag('scrambled', control != CLEAR)
  if (control >= EVEN_KEY) word('parity', control == ODD_KEY ? 'odd' : 'even')
  closeEvent()
}

/** If so, a packet with these bits is no news. */
export function isSettledAt(state: PidState, control: u8): bool {
  return !((state.scrambling ^ control) | state.dissent | state.clearInARow)
}

/**
 * Takes a packet with a payload. Clear packets count only in a row, and scrambled ones even with a few clear
 * between them, because some multiplexers leave PES headers clear.
 */
export function trackScrambling(pid: i32, state: PidState, packetControl: u8, startsUnit: bool): void {
  const control = packetControl ? packetControl : state.pesScrambling
  if (control == CLEAR) {
    if (!isSettledAt(state, CLEAR) && ++state.clearInARow == PACKETS_TO_CONFIRM) tell(pid, state, CLEAR)
    return
  }
  state.wasEverScrambled = true
  // One PES header is one witness, however many packets follow it.
  if (!packetControl && !startsUnit) return
  state.clearInARow = 0
  if (control == state.scrambling || ++state.dissent == PACKETS_TO_CONFIRM) tell(pid, state, control)
}
