import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { PACKAGES, installAdvice } from '../../board/setup/packages.js'
import { deviceRequests, quietAbsence } from '../host/board/devices.ts'
import { loadBoard, type Board } from '../host/board/profile.ts'
import { WARNING } from '../host/drivers/daemon.ts'
import { REMUX_PATH } from '../host/media/remux/program.ts'
import { DAEMON_PATH, IS_INSTALLED, RUN_SETUP, projectPath } from '../host/paths.ts'

const CHECKOUT_PURPOSES = ['tests', 'kernel', 'bench', 'lint']
const DEVICE_TIMEOUT_MS = 20_000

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
  const built = (what: string, path: string): Check => ({
    what,
    isFine: existsSync(projectPath(path)),
    remedy: RUN_SETUP,
  })
  const runs = (option: string): boolean => spawnSync(DAEMON_PATH, [option]).status === 0
  const openDatabase = async (): Promise<unknown> => new (await import('better-sqlite3')).default(':memory:').close()
  return [
    {
      what: `Node ${process.versions.node}`,
      isFine: parseInt(process.versions.node) >= 20,
      remedy: 'install Node 20 or later',
    },
    ...PACKAGES.filter(({ neededFor }) => !IS_INSTALLED || !CHECKOUT_PURPOSES.includes(neededFor)).map((group) => ({
      what: group.what,
      isFine: group.isPresent(),
      remedy: installAdvice([group]),
      isOptional: group.neededFor !== 'tv',
    })),
    built('the broadcast parser', 'dist/parser.wasm'),
    built('the core', 'dist/core.js'),
    built('the apps', 'dist/apps/live-tv.js'),
    built('the demo broadcast', 'dist/demo'),
    { what: 'the drivers', isFine: runs('--help'), remedy: RUN_SETUP },
    {
      what: 'decoding of picture and sound',
      isFine: runs('--check-codecs'),
      remedy: `install FFmpeg's libraries, then ${RUN_SETUP}`,
    },
    {
      what: 'playing of MP4, DASH and audio files',
      isFine: spawnSync(REMUX_PATH, { input: '' }).status === 0,
      remedy: `install libavformat-dev, then ${RUN_SETUP}`,
      isOptional: true,
    },
    {
      what: 'storage (SQLite)',
      isFine: await loads(openDatabase),
      remedy: IS_INSTALLED ? RUN_SETUP : 'run `npm rebuild better-sqlite3`',
    },
    { what: 'the painter (canvas)', isFine: await loads(() => import('@napi-rs/canvas')), remedy: 'run `npm ci`' },
  ]
}

/** Has the daemon try each device by itself, so that one failure hides no other. */
function checkDevices({ devices, tuners }: Board): Check[] {
  return deviceRequests(devices).map((request) => {
    const { what, argument } = request
    const absence = quietAbsence(request)
    if (absence) return { what, isFine: false, remedy: absence, isOptional: true }
    const { status, stderr, error } = spawnSync(DAEMON_PATH, ['--check-devices', argument], {
      encoding: 'utf8',
      timeout: DEVICE_TIMEOUT_MS,
      killSignal: 'SIGKILL',
    })
    if (error)
      return { what, isFine: false, remedy: existsSync(DAEMON_PATH) ? 'it does not answer; look in dmesg' : RUN_SETUP }
    const lines = stderr.split('\n').filter((line) => line.startsWith('yagi-drivers: '))
    const remedy = lines.map((line) => line.replace(WARNING, '').replace(/^yagi-drivers: /, '')).join('. ')
    const isOnlyTuner = argument.startsWith('--linux-tuner') && !tuners.length
    return { what, isFine: status === 0 && !remedy, remedy, isOptional: status === 0 && !isOnlyTuner }
  })
}

export async function doctor({ board: name = 'desktop' }: { board?: string } = {}): Promise<void> {
  const board = loadBoard(name)
  if (board.note) console.log(`note      ${board.name}: ${board.note}`)
  const checks = [...(await check()), ...checkDevices(board)]
  for (const { what, isFine, isOptional, remedy } of checks) {
    console.log(isFine ? `ok        ${what}` : `${isOptional ? 'optional' : 'missing '}  ${what}: ${remedy}`)
  }
  if (checks.some(({ isFine, isOptional }) => !isFine && !isOptional)) process.exitCode = 1
}
