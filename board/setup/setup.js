// All of set-up: system packages, npm packages, Wasm, C and bundles. Quick when there is nothing to do.
// --tests, --kernel, --image, --bench and --lint add what those need; --lint also makes C warnings errors.

import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { PACKAGES } from './packages.js'
import { ROOT, run, say } from './shell.js'
import { runIfStale } from './stamps.js'
import { installSystemPackages } from './system.js'

const extras = /** @type {const} */ (['tests', 'kernel', 'image', 'bench', 'lint']).filter((extra) =>
  process.argv.includes(`--${extra}`),
)

/** @type {(path: string, ...args: string[]) => void} */
const runTool = (path, ...args) => run(process.execPath, join(ROOT, 'node_modules', path), ...args)

function buildDrivers() {
  // With Node's headers at hand, node-gyp has nothing to download.
  const nodePrefix = dirname(dirname(process.execPath))
  const headers = existsSync(join(nodePrefix, 'include/node/common.gypi')) ? [`--nodedir=${nodePrefix}`] : []
  runTool(
    'node-gyp/bin/node-gyp.js',
    'rebuild',
    '--directory=drivers',
    '--jobs=max',
    ...headers,
    '--',
    `-Dwarnings_are_errors=${Number(extras.includes('lint'))}`,
  )
}

/** @type {import('./stamps.js').Step[]} */
const STEPS = [
  {
    doing: 'installing npm packages; compiling SQLite can take two minutes',
    inputs: ['package-lock.json'],
    settings: process.versions.modules,
    output: 'node_modules/esbuild',
    stamp: 'node_modules/.yagi-stamp',
    // After the user's own `npm ci` this finds nothing to do.
    run: () => run('npm', 'install', '--include=dev', '--no-save', '--no-audit', '--no-fund'),
  },
  {
    doing: 'compiling the parser to Wasm',
    inputs: ['assembly', 'asconfig.json', 'package-lock.json'],
    output: 'dist/parser.wasm',
    stamp: 'dist/stamps/parser',
    run: () => runTool('assemblyscript/bin/asc.js'),
  },
  {
    doing: 'compiling the drivers',
    inputs: ['drivers'],
    get settings() {
      return PACKAGES.filter((group) => ['tv', 'media', 'devices'].includes(group.neededFor)).map((group) =>
        group.isPresent(),
      )
    },
    output: 'drivers/build/Release/yagi-drivers',
    // A strict build has a stamp of its own, so that a lenient one never stands in for it.
    stamp: `drivers/build/stamp${extras.includes('lint') ? '-strict' : ''}`,
    run: buildDrivers,
  },
  {
    doing: 'bundling the runtime and the apps',
    inputs: ['runtime', 'apps', 'board/setup', 'package-lock.json'],
    output: 'dist/node/cli.js',
    stamp: 'dist/stamps/bundles',
    run: async () => (await import('./bundles.js')).bundle(),
  },
  {
    doing: 'bundling the simulator page',
    inputs: ['runtime/bench/page', 'board/setup/page.js'],
    output: 'dist/page',
    stamp: 'dist/stamps/page',
    run: async () => (await import('./page.js')).bundlePage(),
  },
  {
    doing: 'multiplexing the demo broadcast',
    inputs: ['runtime/bench/demo', 'runtime/bench/generator', 'board/demo/clips', 'apps/quiz'],
    output: 'dist/demo',
    stamp: 'dist/stamps/demo',
    run: async () => run(process.execPath, await (await import('./bundles.js')).bundleDemoBuilder()),
  },
  {
    doing: "caching the runtime's compiled code",
    inputs: [],
    settings: process.version,
    output: 'dist/node/program.code',
    stamp: 'dist/stamps/code',
    run: () => run(process.execPath, join(ROOT, 'dist/node/warm-up.js')),
  },
]

/**
 * Left to itself, tap takes up a changed set of plugins only from its second run.
 * @type {import('./stamps.js').Step}
 */
const TEST_RUNNER = {
  doing: 'preparing the test runner',
  inputs: ['.taprc', 'package-lock.json'],
  output: 'node_modules/tap',
  stamp: 'node_modules/.yagi-tap-stamp',
  run: () => runTool('.bin/tap', 'build'),
}

try {
  installSystemPackages(['tv', 'devices', 'fonts', ...extras])
  for (const step of STEPS) await runIfStale(step)
  if (extras.includes('tests')) await runIfStale(TEST_RUNNER).then(() => import('./types.js'))
} catch (error) {
  say(error instanceof Error ? error.message : String(error))
  process.exitCode = 1
}
