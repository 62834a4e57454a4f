// The counts so far: an event for each PID seen, and then one for the whole stream.

import { writeFaults } from '../counters'
import { closeEvent, flag, integer, openEvent } from '../json'
import { Assembly } from './assembly'
import { isMonitoring, writeClock, writeTiming } from './monitor'
import { PID_COUNT, PidState, stateOf } from './pids'
import { packetSize } from './sync'

function writePid(pid: i32, state: PidState): void {
  openEvent('pidStatistics')
  integer('pid', pid)
  integer('packets', state.packets)
  integer('scrambledPackets', state.scrambledPackets)
  integer('continuityErrors', state.continuityErrors)
  flag('scrambled', state.wasEverScrambled)
  if (state.pcrs) integer('pcrs', state.pcrs)
  if (state.pesPackets) {
    integer('pesPackets', state.pesPackets)
    integer('streamId', state.streamId)
  }
  if (state.assembly) integer('assembledBytes', changetype<Assembly>(state.assembly).deliveredBytes)
  if (state.hasPts) {
    integer('firstPts', state.firstPts)
    integer('lastPts', state.lastPts)
  }
  closeEvent()
}

export function writeStatistics(): void {
  let packets: u64 = 0
  for (let pid = 0; pid < PID_COUNT; pid++) {
    const state = stateOf(pid)
    packets += state.packets
    if (state.packets) writePid(pid, state)
    if (state.packets && isMonitoring()) writeTiming(pid)
  }
  if (isMonitoring()) writeClock()
  openEvent('statistics')
  integer('packetSize', packetSize)
  integer('packets', packets)
  writeFaults('errors')
  closeEvent()
}
