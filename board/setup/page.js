// Bundles the simulator page for the browser.

import { build } from 'esbuild'
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './shell.js'

export async function bundlePage() {
  const outdir = 'dist/page'
  rmSync(join(ROOT, outdir), { recursive: true, force: true })
  await build({
    absWorkingDir: ROOT,
    entryPoints: ['index.html', 'icon.svg', 'main.ts', 'style.css'].map((name) => `runtime/bench/page/client/${name}`),
    loader: { '.html': 'copy', '.svg': 'copy', '.ttf': 'file' },
    bundle: true,
    format: 'esm',
    target: 'es2023',
    tsconfigRaw: {},
    logLevel: 'warning',
    outdir,
  })
}
