// Builds what an installed package lacks on this machine. It never installs a system package.
// With --again it compiles the drivers anew, against the libraries that are there now.

import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { BUILT_FOR, STAMP, isBuilt } from './installed.js'
import { ROOT, attempt, say, succeeds } from './shell.js'
import { runIfMissing, runIfStale } from './stamps.js'
import { CACHED_CODE, PORTABLE, TYPES, compile, drivers, packageFolder } from './steps.js'
import { reportMissing } from './system.js'

/** It is not built if npm ran no scripts, and does not load if it was built for another Node. */
function compileSqlite() {
  const folder = packageFolder('better-sqlite3')
  if (succeeds(process.execPath, '-e', 'require(process.argv[1])(":memory:")', folder)) return
  say('compiling SQLite, which can take two minutes')
  compile(folder)
}

const isAgain = process.argv.includes('--again')

// Another process may have done it all while this one waited for the lock.
if (isAgain || !isBuilt())
  await attempt(async () => {
    rmSync(STAMP, { force: true })
    for (const step of [...PORTABLE, TYPES]) await runIfMissing(step)
    reportMissing(['tv', 'media', 'devices', 'fonts'])
    const daemon = drivers({ isStrict: false })
    if (isAgain) rmSync(join(ROOT, daemon.stamp), { force: true })
    await runIfStale({ ...daemon, settings: [daemon.settings, process.arch] })
    compileSqlite()
    await runIfStale(CACHED_CODE)
    writeFileSync(STAMP, BUILT_FOR)
  })
