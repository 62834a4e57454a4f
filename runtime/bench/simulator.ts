// A TV on the fake air, with its page: what `yagi run`, `yagi exec` and `startTv` all start.

import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseCam } from '../host/board/cam.ts'
import { withCastOptions, type CastOptions } from '../host/board/cast.ts'
import { loadBoard, type Board } from '../host/board/profile.ts'
import { messageOf } from '../host/files.ts'
import type { LogEntry } from '../host/log/logbook.ts'
import { Television } from '../host/television.ts'
import { chooseBroadcast, usualDataDir } from './air.ts'
import { setIptv, syncIptv } from './iptv.ts'

const MAX_TUNERS = 16

export interface SimulatorOptions extends CastOptions {
  /** A shipped board's name, a profile's path, or a profile that has been read. */
  board?: string | Board
  /** With none, the board's own air, or else the demo broadcast. */
  captures?: string[]
  /** Gives the board this many tuners like its first. */
  tuners?: number
  /** Puts a fake module with these settings in a CI slot. They are checked as a profile's are. */
  cam?: unknown
  /** Without it, a folder for this air in the board's storage; or, if `isThrowAway`, one that is deleted at the end. */
  dataDir?: string
  isThrowAway?: boolean
  /** A file for `yagi replay`. */
  trace?: string
  /** Shows first-time set-up. */
  factory?: boolean
  /** Without it there is no page. 0 takes a free port; 'usual' does so only if the usual one is taken. */
  pagePort?: number | 'usual'
  /** An M3U playlist and an XMLTV guide for the built-in input, each a file or a URL. */
  playlist?: string
  guide?: string
  /** An installed app to launch, and its deep link. */
  app?: string
  link?: string
  log: (text: string) => void
  /** Takes every entry of the TV's log, in place of `log`. */
  onLog?: (entry: LogEntry) => void
  /** Called when an app asks for a restart or a factory reset. */
  restart?: () => void
}

export interface Simulator {
  tv: Television
  pagePort?: number
  /** Resolves when the playlist and the guide that it was started with have been read, or have failed to be. */
  imported?: Promise<void>
  log: (text: string) => void
  stop(): Promise<void>
}

function withTuners(board: Board, count: number | undefined): Board {
  if (count === undefined) return board
  if (!Number.isInteger(count) || count < 0 || count > MAX_TUNERS)
    throw new RangeError(`tuners must be a whole number from 0 to ${MAX_TUNERS}`)
  return { ...board, tuners: board.tuners.slice(0, 1).flatMap((first) => Array.from({ length: count }, () => first)) }
}

function castOf({ cast }: Board, options: SimulatorOptions): Board['cast'] {
  // Throw-away TVs run side by side, and leave the usual port to one that stays.
  return withCastOptions({ ...cast, port: cast.port ?? (options.isThrowAway ? 0 : undefined) }, options)
}

export async function startSimulator(options: SimulatorOptions): Promise<Simulator> {
  const profile = typeof options.board === 'object' ? options.board : loadBoard(options.board ?? 'desktop')
  const broadcast = await chooseBroadcast(profile, options.captures ?? [])
  const cam = options.cam === undefined ? profile.cam : parseCam(options.cam)
  const board = withTuners({ ...profile, cam, cast: castOf(profile, options) }, options.tuners)
  const undo: (() => unknown)[] = []
  const stop = async (): Promise<void> => {
    for (const step of undo.splice(0).reverse()) await step()
  }

  try {
    const scratch =
      options.isThrowAway && options.dataDir === undefined ? mkdtempSync(join(tmpdir(), 'yagi-')) : undefined
    if (scratch) undo.push(() => rmSync(scratch, { recursive: true, force: true }))
    const dataDir = options.dataDir ?? scratch ?? usualDataDir(board, broadcast)
    const { log, onLog, restart, factory } = options
    const tv = await Television.start({ trace: options.trace, board, broadcast, dataDir, log, onLog, restart, factory })
    undo.push(() => tv.stop())
    await tv.casting.settled()
    if (board.metrics) {
      const metrics = await (await import('../host/health/metrics-server.ts')).serveMetrics(tv, board.metrics)
      undo.push(() => metrics.close())
    }
    let imported: Promise<void> | undefined
    if (options.playlist !== undefined || options.guide !== undefined) {
      await setIptv(tv, options)
      // Switching off cuts it short, which is no fault.
      imported = syncIptv(tv).catch((error: unknown) => void (undo.length && log(messageOf(error))))
    }
    if (options.app !== undefined) await tv.launch(options.app, options.link)
    if (options.pagePort === undefined) return { tv, imported, log, stop }
    const page = await (await import('./page/server.ts')).servePage(tv, options.pagePort)
    undo.push(() => page.close())
    return { tv, pagePort: page.port, imported, log, stop }
  } catch (error) {
    await stop()
    throw error
  }
}
