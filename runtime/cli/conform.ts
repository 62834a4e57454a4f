// `yagi conform`: holds a driver daemon to the contract, and prints TAP.

import { chmodSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { RULES, rulesNamed, tryRules, type Rule, type Verdict } from '../bench/conform/run.ts'
import type { Subject } from '../bench/conform/trial.ts'
import { loadBoard } from '../host/board/profile.ts'
import { startDaemon } from '../host/drivers/daemon.ts'
import type { DriverAddress } from '../host/drivers/link.ts'
import { DELIVERY_SYSTEMS, type FrontEndSetup } from '../protocol/drivers.ts'
import { TUNING_RANGES } from '../protocol/tuning.ts'
import { interrupted, printable, UsageError, warn } from './terminal.ts'

export interface ConformOptions {
  board: string
  connect?: string
  token?: string
  frequency?: string
  system: string
  folder?: string | false
  patience: string
  only?: string
  sleep?: boolean
}

type Target = Pick<Subject, 'address' | 'pid' | 'maySleep'> & { stop?: () => Promise<void> }

function numberOption(name: string, text: string, [min, max]: readonly [number, number]): number {
  if (Number(text) >= min && Number(text) <= max) return Number(text)
  throw new UsageError(`--${name} takes a number from ${min} to ${max}`)
}

function parseAddress(text: string, token = process.env.YAGI_DRIVER_TOKEN): DriverAddress {
  const [, path] = /^unix:(.+)$/.exec(text) ?? /^([./].*)$/.exec(text) ?? []
  if (path) return { path }
  const [, host = '127.0.0.1', port] = /^(?:tcp:)?(?:\[?(.+?)\]?:)?(\d+)$/.exec(text) ?? []
  if (!port || Number(port) > 65_535) throw new UsageError('--connect takes unix:PATH or tcp:[HOST:]PORT')
  if (!token) throw new UsageError("TCP needs the daemon's token: give --token, or set YAGI_DRIVER_TOKEN")
  return { host, port: Number(port), token }
}

function parseTuning({ frequency, system }: ConformOptions): FrontEndSetup | undefined {
  const deliverySystem = DELIVERY_SYSTEMS.find((name) => name === system.trim().toLowerCase())
  if (!deliverySystem) throw new UsageError(`--system takes one of ${DELIVERY_SYSTEMS.join(', ')}`)
  if (frequency === undefined) return undefined
  return { deliverySystem, frequencyHz: Math.round(numberOption('frequency', frequency, TUNING_RANGES.frequencyHz)) }
}

function chooseRules(only: string | undefined): Rule[] {
  const chosen = only?.split(',').flatMap((name) => {
    const rules = rulesNamed(name.trim())
    if (!rules.length) throw new UsageError(`There is no rule or part numbered "${name}"`)
    return rules
  })
  return RULES.filter((rule) => chosen?.includes(rule) ?? true)
}

function tapLines(verdict: Verdict, place: number): string {
  const point = `${place} - ${verdict.rule.number} ${verdict.rule.sentence}`
  if (verdict.outcome === 'holds') return `ok ${point}`
  const reason = printable(verdict.reason)
  if (verdict.outcome === 'untried') return `ok ${point} # SKIP ${reason}`
  return `not ok ${point}\n  ---\n  message: ${JSON.stringify(reason)}\n  ...`
}

async function report(subject: Subject, rules: Rule[]): Promise<void> {
  const counts = { holds: 0, broken: 0, untried: 0 }
  let [place, isInterrupted] = [0, false]
  void interrupted().then(() => (isInterrupted = true))
  console.log(`TAP version 13\n1..${rules.length}`)
  for await (const verdict of tryRules(subject, rules)) {
    counts[verdict.outcome]++
    console.log(tapLines(verdict, ++place))
    if (isInterrupted) break
  }
  if (place < rules.length) console.log('Bail out! Interrupted')
  else console.log(`# ${counts.holds} hold, ${counts.broken} broken, ${counts.untried} skipped`)
  if (counts.broken || place < rules.length) process.exitCode = 1
}

function makeFolder(parent: string): string {
  const folder = mkdtempSync(join(resolve(parent), 'yagi-conform-'))
  chmodSync(folder, 0o1733) // The daemon may be another user's.
  return folder
}

async function reachDaemon(options: ConformOptions): Promise<Target> {
  if (options.connect !== undefined) return { address: parseAddress(options.connect.trim(), options.token) }
  const board = loadBoard(options.board)
  const daemon = await startDaemon(board, warn)
  return { address: daemon.address, pid: daemon.pid, maySleep: !board.devices?.suspend, stop: () => daemon.stop() }
}

export async function conform(options: ConformOptions): Promise<void> {
  const rules = chooseRules(options.only)
  const tuning = parseTuning(options)
  const patienceMs = 1000 * numberOption('patience', options.patience, [0.1, 3600])
  const { stop, ...daemon } = await reachDaemon(options)
  let folder
  try {
    if (options.folder !== false) folder = makeFolder(options.folder ?? tmpdir())
    await report({ ...daemon, maySleep: options.sleep ?? daemon.maySleep, tuning, patienceMs, folder }, rules)
  } finally {
    await stop?.()
    if (folder) rmSync(folder, { recursive: true, force: true })
  }
}
