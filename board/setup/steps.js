// What is built, a step each. The portable steps go into the package; the rest are for one machine and one Node.

import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { PACKAGES } from './packages.js'
import { ROOT, run } from './shell.js'

/** @typedef {import('./stamps.js').Step} Step */

/**
 * Found as Node finds it: a project that installs Yagi keeps Yagi's dependencies beside it.
 * @type {(name: string) => string}
 */
export const packageFolder = (name) => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`))

/** @type {(folder: string, ...defines: string[]) => void} */
export function compile(folder, ...defines) {
  // With Node's headers at hand, node-gyp has nothing to download.
  const nodePrefix = dirname(dirname(process.execPath))
  const headers = existsSync(join(nodePrefix, 'include/node/common.gypi')) ? [`--nodedir=${nodePrefix}`] : []
  const gyp = join(packageFolder('node-gyp'), 'bin/node-gyp.js')
  run(
    process.execPath,
    gyp,
    'rebuild',
    '--release',
    `--directory=${folder}`,
    '--jobs=max',
    ...headers,
    '--',
    ...defines,
  )
}

/** @type {Step} */
export const NPM_PACKAGES = {
  doing: 'installing npm packages; compiling SQLite can take two minutes',
  inputs: ['package-lock.json'],
  settings: process.versions.modules,
  output: 'node_modules/esbuild',
  stamp: 'node_modules/.yagi-stamp',
  // After the user's own `npm ci` this finds nothing to do. `npm pack --dry-run` would pass its flag down.
  run: () => run('npm', 'install', '--include=dev', '--no-save', '--no-audit', '--no-fund', '--no-dry-run'),
}

/** @type {Step[]} */
export const PORTABLE = [
  {
    doing: 'compiling the parser to Wasm',
    inputs: ['assembly', 'asconfig.json', 'package-lock.json'],
    output: 'dist/parser.wasm',
    stamp: 'dist/stamps/parser',
    run: () => run(process.execPath, join(packageFolder('assemblyscript'), 'bin/asc.js')),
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
]

/**
 * Portable too, but it takes seconds and a TV does not need it.
 * @type {Step}
 */
export const TYPES = {
  doing: 'writing the type declarations',
  inputs: ['runtime/sdk', 'runtime/protocol', 'runtime/bench', 'board/setup'],
  output: 'dist/types',
  stamp: 'dist/stamps/types',
  run: async () => (await import('./declarations.js')).writeDeclarations(),
}

/** @type {(options: { isStrict: boolean }) => Step} */
export const drivers = ({ isStrict }) => ({
  doing: 'compiling the drivers',
  inputs: ['drivers'],
  settings: PACKAGES.filter((group) => ['tv', 'media', 'devices'].includes(group.neededFor)).map((group) =>
    group.isPresent(),
  ),
  output: 'drivers/build/Release/yagi-drivers',
  // A strict build has a stamp of its own, so that a lenient one never stands in for it.
  stamp: `drivers/build/stamp${isStrict ? '-strict' : ''}`,
  run: () => compile('drivers', `-Dwarnings_are_errors=${Number(isStrict)}`),
})

/** @type {Step} */
export const CACHED_CODE = {
  doing: "caching the runtime's compiled code",
  inputs: [],
  settings: process.version,
  output: 'dist/node/program.code',
  stamp: 'dist/stamps/code',
  run: () => run(process.execPath, join(ROOT, 'dist/node/warm-up.js')),
}
