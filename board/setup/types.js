// The step of set-up that writes the type declarations. It takes seconds and a TV does not need it, so it is run
// apart: by `yagi app new`, before the tests and before packing.

import { say } from './shell.js'
import { runIfStale } from './stamps.js'

try {
  await runIfStale({
    doing: 'writing the type declarations',
    inputs: ['runtime/sdk', 'runtime/protocol', 'runtime/bench', 'board/setup'],
    output: 'dist/types',
    stamp: 'dist/stamps/types',
    run: async () => (await import('./declarations.js')).writeDeclarations(),
  })
} catch (error) {
  say(error instanceof Error ? error.message : String(error))
  process.exitCode = 1
}
