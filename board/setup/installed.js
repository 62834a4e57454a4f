// An installed package is finished by npm's `postinstall`, or else at its first use, and again under another Node.

import { spawnSync } from 'node:child_process'
import { accessSync, constants, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, say } from './shell.js'

export const STAMP = join(ROOT, 'dist/stamps/installed')
export const BUILT_FOR = `${process.version} ${process.arch}`

export const isBuilt = () => existsSync(STAMP) && readFileSync(STAMP, 'utf8') === BUILT_FOR

/** A failure is told and not thrown: much works without the drivers, and `yagi doctor` must. */
export function finishInstall() {
  if (isBuilt()) return
  try {
    accessSync(ROOT, constants.W_OK)
  } catch {
    say(`Yagi is not built for Node ${BUILT_FOR}, and ${ROOT} is read-only; run \`yagi setup\` as its owner`)
    return
  }
  const script = join(ROOT, 'board/setup/install.js')
  /** @type {import('node:child_process').SpawnSyncOptions} */
  const options = { stdio: ['ignore', 2, 2], env: { ...process.env, NODE_OPTIONS: '' } }
  // Tests start TVs side by side. The kernel drops this lock when its holder dies.
  const locked = spawnSync('flock', [join(ROOT, 'package.json'), process.execPath, script], options)
  const { status } = locked.error ? spawnSync(process.execPath, [script], options) : locked
  if (status !== 0) say('Yagi is not wholly built; mend that, then run `yagi setup`')
}
