// All of a checkout's set-up: system packages, npm packages, Wasm, C and bundles. Quick when there is nothing to do.
// --tests, --kernel, --image, --bench and --lint add what those need; --lint also makes C warnings errors.

import { join } from 'node:path'
import { ROOT, attempt, run } from './shell.js'
import { runIfStale } from './stamps.js'
import { CACHED_CODE, NPM_PACKAGES, PORTABLE, TYPES, drivers } from './steps.js'
import { installSystemPackages } from './system.js'

const extras = /** @type {const} */ (['tests', 'kernel', 'image', 'bench', 'lint']).filter((extra) =>
  process.argv.includes(`--${extra}`),
)

/**
 * Left to itself, tap takes up a changed set of plugins only from its second run.
 * @type {import('./stamps.js').Step}
 */
const TEST_RUNNER = {
  doing: 'preparing the test runner',
  inputs: ['.taprc', 'package-lock.json'],
  output: 'node_modules/tap',
  stamp: 'node_modules/.yagi-tap-stamp',
  run: () => run(process.execPath, join(ROOT, 'node_modules/.bin/tap'), 'build'),
}

await attempt(async () => {
  installSystemPackages(['tv', 'devices', 'fonts', ...extras])
  const steps = [NPM_PACKAGES, ...PORTABLE, drivers({ isStrict: extras.includes('lint') }), CACHED_CODE]
  if (extras.includes('tests')) steps.push(TEST_RUNNER, TYPES)
  for (const step of steps) await runIfStale(step)
})
