// npm's `prepare`, for a tarball and a git URL alike: builds what is the same on every machine. It needs no compiler.

import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, attempt } from './shell.js'
import { runIfStale } from './stamps.js'
import { NPM_PACKAGES, PORTABLE, TYPES } from './steps.js'

await attempt(async () => {
  // Only for `npm pack` in a fresh clone. `npm install` runs this script too, and must not be started by it again.
  if (process.env.npm_command === 'pack' || process.env.npm_command === 'publish')
    if (!existsSync(join(ROOT, NPM_PACKAGES.output))) await runIfStale(NPM_PACKAGES)
  for (const step of [...PORTABLE, TYPES]) await runIfStale(step)
})
