// Bundles the TypeScript: for Node, for the core's realm, and for the apps' realms.

import { build } from 'esbuild'
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { SDK_MODULES } from './sdk-modules.js'
import { ROOT } from './shell.js'

/** @type {import('esbuild').BuildOptions} */
const SHARED = {
  absWorkingDir: ROOT,
  bundle: true,
  format: 'esm',
  target: 'es2023',
  tsconfigRaw: {},
  logLevel: 'warning',
}
/** These load files of their own, or are native. The rest are bundled, which makes start-up quicker. */
const UNBUNDLED = ['@napi-rs/canvas', 'better-sqlite3', 'esbuild', 'msgpackr-extract', 'ws', 'yoga-layout']

/** @type {Record<string, import('esbuild').BuildOptions>} */
const BUNDLES = {
  'dist/node': {
    entryPoints: {
      cli: 'runtime/cli/main.ts',
      bench: 'runtime/bench/index.ts',
      'tv-process': 'runtime/bench/tv-process.ts',
      'core-image': 'runtime/host/realms/core-image.ts',
      'app-worker': 'runtime/host/apps/worker.ts',
    },
    platform: 'node',
    splitting: true,
    external: UNBUNDLED,
    // Bundled CommonJS packages still call require.
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
    },
  },
  'dist/sdk': {
    // Async functions become generators, so that the sdk sees their unhandled rejections.
    supported: { 'async-await': false },
    entryPoints: Object.entries(SDK_MODULES).map(([name, path]) => ({ in: path, out: name.replaceAll('/', '-') })),
    splitting: true,
    inject: ['runtime/sdk/ui/document.ts'],
  },
  'dist/apps': {
    entryPoints: readdirSync(join(ROOT, 'apps'))
      .map((name) => ({ in: `apps/${name}/main.tsx`, out: name }))
      .filter((entry) => existsSync(join(ROOT, entry.in))),
    external: ['yagi:*'],
    loader: { '.png': 'dataurl', '.jpg': 'dataurl', '.jpeg': 'dataurl', '.webp': 'dataurl', '.gif': 'dataurl' },
    jsx: 'automatic',
    jsxImportSource: 'yagi:ui',
  },
}

export async function bundle() {
  for (const outdir of Object.keys(BUNDLES)) rmSync(join(ROOT, outdir), { recursive: true, force: true })
  await Promise.all([
    build({ ...SHARED, entryPoints: ['runtime/core/main.ts'], outfile: 'dist/core.js' }),
    ...Object.entries(BUNDLES).map(([outdir, options]) => build({ ...SHARED, ...options, outdir })),
  ])
  await (await import(pathToFileURL(join(ROOT, 'dist/node/core-image.js')).href)).saveCoreSnapshot()
}

/** Empties dist/demo, and gives the path of the script that fills it. */
export async function bundleDemoBuilder() {
  const outfile = join(ROOT, 'dist/demo/build.js')
  rmSync(join(ROOT, 'dist/demo'), { recursive: true, force: true })
  await build({ ...SHARED, entryPoints: ['runtime/bench/demo/build.ts'], platform: 'node', outfile })
  return outfile
}
