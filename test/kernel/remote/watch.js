// Runs a whole TV in the guest. It prints the drivers' pid, then the number of each channel that it comes to.

import { setTimeout as pause } from 'node:timers/promises'
import { startTv } from 'yagi-tv/bench'

const [board, dataDir] = process.argv.slice(2)
const tv = await startTv({ board, dataDir })
console.log(`drivers ${tv.pids.drivers}`)
// This waits for live TV, which takes the keys.
await tv.screen.text()
for (let shown; ; await pause(500)) {
  const [{ channel }] = await tv.call('sessions.list', {})
  if (channel && channel.number !== shown) console.log(`channel ${(shown = channel.number)}`)
}
