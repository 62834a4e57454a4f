// Where dist/node/program.js starts.

import type { Task } from '../host/program.ts'

declare const programTask: Task

/** Switches a TV on and off, so that all the code of a boot has been compiled. */
async function warmUp(): Promise<void> {
  const { startSimulator } = await import('../bench/simulator.ts')
  const simulator = await startSimulator({ isThrowAway: true, log: () => {} })
  await simulator.stop()
}

if (programTask === 'cli') await import('./main.ts')
else if (programTask === 'tv-process') await import('../bench/tv-process.ts')
else await warmUp()
