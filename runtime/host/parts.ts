// The parts of the host that work for the core: how they are built, heard and stopped.

import type { Boot, HostEvents, KnownMultiplex } from '../protocol/core.ts'
import { putOnAir, type Broadcast } from './air/broadcast.ts'
import { insertCam } from './board/cam.ts'
import type { Board } from './board/profile.ts'
import { CAST_EVENTS, Casting } from './cast/casting.ts'
import { CueRoutes } from './cues/cue-routes.ts'
import { DEVICE_EVENTS, Drivers } from './drivers/supervisor.ts'
import { Steward } from './handover/steward.ts'
import { Library } from './library/library.ts'
import type { Log, Logbook, LogEntry } from './log/logbook.ts'
import { Maintenance } from './maintenance/maintenance.ts'
import { STREAM_EVENTS, Streams } from './media/streams.ts'
import { Compositor } from './painter/compositor.ts'
import { Presentations } from './painter/presentations.ts'
import { LiveParsers, PARSER_EVENTS } from './parser/live-parsers.ts'
import { Players } from './player/players.ts'
import type { CoreRealm } from './realms/core-realm.ts'
import { Store } from './store/store.ts'
import { Subtitles } from './subtitles/subtitles.ts'
import { TAPE_EVENTS, Tapes } from './tapes/tapes.ts'

export interface TelevisionOptions {
  board: Board
  broadcast: Broadcast
  dataDir: string
  /** A file for all that enters and leaves the core. */
  trace?: string
  /** Takes the log's lines, but for those of the level `debug`. */
  log: (text: string) => void
  /** Takes every entry, in place of `log`. */
  onLog?: (entry: LogEntry) => void
  /** Stops this TV and starts another, where the board has no updater to restart it. */
  restart?: () => void
}

type Machine = Pick<Boot, 'hardware' | 'sharing' | 'country' | 'trustsWallClock' | 'air'>

export interface Parts {
  store: Store
  drivers: Drivers
  /** Settles when the drivers have started. */
  machine: Promise<Machine>
  parsers: LiveParsers
  compositor: Compositor
  presentations: Presentations
  subtitles: Subtitles
  library: Library
  tapes: Tapes
  steward: Steward
  players: Players
  streams: Streams
  cues: CueRoutes
  casting: Casting
  maintenance: Maintenance
}

function startDrivers({ board, broadcast }: TelevisionOptions, log: Log): Pick<Parts, 'drivers' | 'machine'> {
  let onAirSinceMs: number | undefined
  let multiplexes: KnownMultiplex[] = []
  const drivers = new Drivers({
    board,
    log,
    async prepare(link) {
      onAirSinceMs ??= performance.now()
      multiplexes = await putOnAir(link, broadcast, performance.now() - onAirSinceMs)
      await insertCam(link, board.cam)
    },
  })
  drivers.on('tuner.changed', ({ tuner, state, quality }) =>
    log(`Tuner ${tuner}: ${state}, quality ${quality}`, 'debug'),
  )
  drivers.on('decoder.changed', ({ decoder, video, audio }) =>
    log(`Decoder ${decoder}: video ${video}, audio ${audio}`, 'debug'),
  )
  const machine = drivers.start().then((hardware) => {
    if (!hardware.capabilities.includes('decode'))
      log("FFmpeg's libraries are missing, so there is no picture or sound; run `yagi doctor`")
    const { sharing, country, trustsWallClock } = board
    return { hardware, sharing, country, trustsWallClock, air: { id: broadcast.id, multiplexes } }
  })
  return { drivers, machine }
}

export function startParts(options: TelevisionOptions, logbook: Logbook): Parts {
  const { board, dataDir, restart } = options
  const log = logbook.of('host')
  const { storage, updater } = board
  const store = new Store(dataDir, log)
  const { drivers, machine } = startDrivers(options, logbook.of('drivers'))
  const parsers = new LiveParsers(drivers, store.guide)
  const compositor = new Compositor(drivers, board.display)
  const subtitles = new Subtitles(drivers, compositor)
  const library: Library = new Library({ store, dataDir, storage, measure: (tape) => tapes.measure(tape), log })
  const tapes = new Tapes({ drivers, places: library.places })
  const players = new Players({ drivers, tapes, subtitles })
  const streams = new Streams({ drivers, places: library.places, tapes, subtitles, compositor })
  const cues = new CueRoutes(drivers)
  const folders = [storage, ...storage.removable].map(({ folder }) => folder)
  const maintenance = new Maintenance({ updater, dataDir, folders, restart })
  return {
    store,
    drivers,
    machine,
    parsers,
    compositor,
    presentations: new Presentations(drivers, board.secondDisplay),
    subtitles,
    library,
    tapes,
    steward: new Steward(drivers, tapes),
    players,
    streams,
    cues,
    casting: new Casting({ profile: board.cast, dataDir, log }),
    maintenance,
  }
}

export function reportTo(core: CoreRealm, parts: Parts): void {
  const pass =
    <Name extends keyof HostEvents>(name: Name) =>
    (data: HostEvents[Name]): void =>
      core.tell(name, data)
  for (const name of DEVICE_EVENTS)
    if (name === 'tuner.changed' || name === 'decoder.changed') parts.steward.on(name, pass(name))
    else parts.drivers.on(name, pass(name))
  for (const name of PARSER_EVENTS) parts.parsers.on(name, pass(name))
  for (const name of TAPE_EVENTS) parts.tapes.on(name, pass(name))
  for (const name of STREAM_EVENTS) parts.streams.on(name, pass(name))
  for (const name of CAST_EVENTS) parts.casting.on(name, pass(name))
  parts.players.on('player.moved', pass('player.moved'))
  parts.cues.on('cues.received', pass('cues.received'))
  parts.library.on('library.disksChanged', pass('library.disksChanged'))
  parts.maintenance.on('maintenance.progressed', pass('maintenance.progressed'))
  parts.compositor.on('client.videoPlaced', pass('client.videoPlaced'))
  parts.drivers.on('restarted', () => core.tell('drivers.restarted', null))
  core.on('booted', () => parts.compositor.repeatPlacements())
}

/** Ends all that the core had set going, but for the recordings that are spared. */
export async function stopWork(
  { parsers, subtitles, players, streams, cues, casting, tapes }: Parts,
  spared?: number[],
): Promise<void> {
  await Promise.allSettled([parsers, subtitles, players, streams, cues, casting].map((part) => part.stopAll()))
  await tapes.stopAll(spared)
}

export async function stopParts(parts: Parts): Promise<void> {
  parts.steward.stop()
  await stopWork(parts)
  await parts.drivers.stop()
  await parts.library.close()
  parts.store.close()
}
