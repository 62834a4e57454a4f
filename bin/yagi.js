#!/usr/bin/env node
import { existsSync } from 'node:fs'

const cli = new URL('../dist/node/cli.js', import.meta.url)
if (existsSync(cli)) {
  await import(cli.href)
} else {
  console.error('yagi: Yagi is not built yet; run `npm run setup`')
  process.exitCode = 1
}
