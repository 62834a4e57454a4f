import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { PACKAGES, installAdvice } from '../../board/setup/packages.js'
import { DAEMON_PATH, projectPath } from '../host/paths.ts'

const SETUP = 'run `npm run setup`'

interface Check {
  what: string
  isFine: boolean
  remedy: string
  /** The TV plays without it. */
  isOptional?: boolean
}

async function loads(load: () => Promise<unknown>): Promise<boolean> {
  return load().then(
    () => true,
    () => false,
  )
}

async function check(): Promise<Check[]> {
  const built = (what: string, path: string): Check => ({ what, isFine: existsSync(projectPath(path)), remedy: SETUP })
  const runs = (option: string): boolean => spawnSync(DAEMON_PATH, [option]).status === 0
  const openDatabase = async (): Promise<unknown> => new (await import('better-sqlite3')).default(':memory:').close()
  return [
    {
      what: `Node ${process.versions.node}`,
      isFine: parseInt(process.versions.node) >= 20,
      remedy: 'install Node 20 or later',
    },
    ...PACKAGES.map((group) => ({
      what: group.what,
      isFine: group.isPresent(),
      remedy: installAdvice([group]),
      isOptional: group.neededFor !== 'tv',
    })),
    built('the broadcast parser', 'dist/parser.wasm'),
    built('the core', 'dist/core.js'),
    built('the apps', 'dist/apps/live-tv.js'),
    built('the demo broadcast', 'dist/demo'),
    { what: 'the drivers', isFine: runs('--help'), remedy: SETUP },
    {
      what: 'decoding of picture and sound',
      isFine: runs('--check-codecs'),
      remedy: `install FFmpeg's libraries, then ${SETUP}`,
    },
    { what: 'storage (SQLite)', isFine: await loads(openDatabase), remedy: 'run `npm rebuild better-sqlite3`' },
    { what: 'the painter (canvas)', isFine: await loads(() => import('@napi-rs/canvas')), remedy: 'run `npm ci`' },
  ]
}

export async function doctor(): Promise<void> {
  const checks = await check()
  for (const { what, isFine, isOptional, remedy } of checks) {
    console.log(isFine ? `ok        ${what}` : `${isOptional ? 'optional' : 'missing '}  ${what}: ${remedy}`)
  }
  if (checks.some(({ isFine, isOptional }) => !isFine && !isOptional)) process.exitCode = 1
}
