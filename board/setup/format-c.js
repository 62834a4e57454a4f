// Runs clang-format on all the C code. With --check it changes nothing, and fails on a difference.

import { run, say } from './shell.js'
import { filesUnder } from './stamps.js'

const files = ['drivers', 'test'].flatMap(filesUnder).filter((file) => /\.[ch]$/.test(file))
try {
  run('clang-format', ...(process.argv.includes('--check') ? ['--dry-run', '--Werror'] : ['-i']), ...files)
} catch {
  say('clang-format is missing or found differences; run `npm run setup -- --lint`, then `npm run format`')
  process.exitCode = 1
}
