#!/usr/bin/env node
import { existsSync } from 'node:fs'

if (import.meta.url.includes('/node_modules/')) (await import('../board/setup/installed.js')).finishInstall()

const cli = new URL('../dist/node/cli.js', import.meta.url)
if (existsSync(cli)) {
  await import(cli.href)
} else {
  console.error('yagi: Yagi is not built yet; run `npm run setup`')
  process.exitCode = 1
}
