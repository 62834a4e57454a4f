// Bundles all that runs in Node's main thread as one script, since Node 20 can cache the compiled code of a script
// but not of a module. runtime/host/program.ts runs it.

import { build } from 'esbuild'
import { mkdirSync, writeFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { dirname } from 'node:path'

/** These load files of their own, or are native. The rest are bundled, which makes start-up quicker. */
export const UNBUNDLED = ['@napi-rs/canvas', 'better-sqlite3', 'esbuild', 'msgpackr-extract', 'ws']
/** Large and seldom needed. Each gets a file of its own, as the script's whole text stays in memory. */
const APART = ['acorn', 'm3u8-parser', 'mpd-parser', 'multicast-dns', 'protobufjs', 'selfsigned']
/** The builds of QuickJS that its package offers beside the one that is used. */
const OTHER_ENGINES = /^@jitl\/quickjs-wasmfile-(debug-|release-asyncify)[^/]*\//
/** msgpackr's optional decoder of strings, which takes longer to load than it ever saves. */
const LEFT_OUT = /^msgpackr-extract$/

/** @type {(name: string) => string} */
const apartName = (name) => `package-${name.replaceAll('/', '-')}`

/**
 * esbuild leaves regular expressions as they are, and one wide character doubles the size of the text in memory.
 * @type {(code: string) => string}
 */
const toAscii = (code) =>
  code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)

/**
 * Turns each import from outside into a `require`, which runs only when its importer does.
 * @param {Set<string>} apart Gets the packages that must be bundled apart.
 * @returns {import('esbuild').Plugin}
 */
const requireOutsiders = (apart) => ({
  name: 'require-outsiders',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: LEFT_OUT }, ({ path }) => ({ path, namespace: 'left-out' }))
    onLoad({ filter: /^/, namespace: 'left-out' }, () => ({ contents: 'module.exports = undefined' }))
    onResolve({ filter: /^[^./]/ }, ({ path, namespace, kind }) => {
      if (namespace === 'outsider') return { path: path.replace(/^apart:/, './'), external: true }
      if (APART.includes(path.split('/')[0] ?? '')) {
        apart.add(path)
        return { path: `apart:${apartName(path)}.cjs`, namespace: 'outsider' }
      }
      if (!isBuiltin(path) && !UNBUNDLED.includes(path) && !OTHER_ENGINES.test(path)) return undefined
      return kind === 'require-call' ? { path, external: true } : { path, namespace: 'outsider' }
    })
    onLoad({ filter: /^/, namespace: 'outsider' }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)})`,
    }))
  },
})

/** @param {import('esbuild').BuildOptions} shared */
export async function bundleProgram(shared) {
  /** @type {Set<string>} */
  const apart = new Set()
  const { outputFiles } = await build({
    ...shared,
    write: false,
    entryPoints: ['runtime/cli/program.ts'],
    outfile: 'dist/node/program.js',
    platform: 'node',
    plugins: [requireOutsiders(apart)],
    define: { 'import.meta.url': 'programUrl' },
    banner: { js: "(async function (programTask, programUrl, require) { 'use strict';" },
    footer: { js: '})' },
  })
  for (const { path, text } of outputFiles) {
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, toAscii(text))
  }
  await build({
    ...shared,
    entryPoints: [...apart].map((name) => ({ in: name, out: apartName(name) })),
    outdir: 'dist/node',
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    platform: 'node',
  })
}
