// Bundles the TypeScript: for Node, for the core's realm, and for the apps' realms.

import { build } from 'esbuild'
import { existsSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { UNBUNDLED, bundleProgram } from './program.js'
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
/** Each of these files in dist/node runs the program for the task of its name. */
const TASKS = ['cli', 'tv-process', 'warm-up']
/** The bench may be the first use of an installed package. For the command, bin/yagi.js does the same. */
const FINISH_INSTALL = `if (import.meta.url.includes('/node_modules/'))
  (await import('../../board/setup/installed.js')).finishInstall();`

/** @type {Record<string, import('esbuild').BuildOptions>} */
const BUNDLES = {
  'dist/node': {
    entryPoints: {
      bench: 'runtime/bench/index.ts',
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
    bundleProgram(SHARED),
    ...TASKS.map((task) => {
      const contents = `import { runProgram } from './runtime/host/program.ts'; await runProgram('${task}')`
      const stdin = { contents, resolveDir: ROOT }
      const banner = { js: task === 'tv-process' ? FINISH_INSTALL : '' }
      return build({ ...SHARED, stdin, banner, platform: 'node', outfile: `dist/node/${task}.js` })
    }),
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
