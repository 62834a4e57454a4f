// A TV on a board, worked through the bench port of its `yagi run`. docs/bench-boards.md is its manual.

import { fileURLToPath } from 'node:url'
import type { BoardConnection } from './board/connection.ts'
import type { Started } from './board/wire.ts'
import { Announcements, type TvLink } from './link.ts'
import { BuiltMultiplex } from './on-air/multiplex.ts'
import type { TvOptions } from './start-tv.ts'
import { makeTv, type Tv } from './tv.ts'

/** Files are the bench's, and are sent to the board. Without `captures`, the board receives what it usually does. */
export interface ConnectOptions extends Pick<
  TvOptions,
  'captures' | 'multiplexes' | 'tuners' | 'cam' | 'factory' | 'playlist' | 'guide' | 'cast' | 'receivers'
> {
  /** '127.0.0.1' by default. */
  host?: string
  port: number
  /** By default, the environment's YAGI_BENCH_TOKEN. */
  token?: string
  /** Works the TV that is running, with the viewer's own data, in place of a throw-away one. */
  attach?: boolean
}

type Settings = Omit<ConnectOptions, 'host' | 'port' | 'token' | 'attach' | 'multiplexes'>

async function start(board: BoardConnection, settings: Settings): Promise<Started> {
  const placeList = async (given?: string): Promise<string | undefined> => {
    const address = given?.trim()
    if (!address || /^https?:/i.test(address)) return given
    return board.place(/^file:/i.test(address) ? fileURLToPath(address) : address)
  }
  const captures: string[] = []
  for (const path of settings.captures ?? []) captures.push(await board.place(path))
  const [playlist, guide] = [await placeList(settings.playlist), await placeList(settings.guide)]
  return board.control.call('start', { ...settings, captures, playlist, guide })
}

export async function connectTv(options: ConnectOptions): Promise<Tv> {
  // Loaded now, so that a bench with no board does not pay for TLS.
  const { BENCH_SETTINGS, TOKEN_VARIABLE } = await import('./board/wire.ts')
  const { BoardConnection } = await import('./board/connection.ts')
  const { host = '127.0.0.1', port, token = process.env[TOKEN_VARIABLE], attach, ...settings } = options
  if (!Number.isInteger(port) || port < 1 || port > 65_535)
    throw new RangeError("port must be the board's bench port, from 1 to 65535")
  if (!token) throw new TypeError(`Give the board's token, as the option token or in ${TOKEN_VARIABLE}`)
  const allowed: readonly string[] = attach ? [] : [...BENCH_SETTINGS, 'multiplexes']
  const [stray] = Object.entries(settings).find(([name, value]) => value !== undefined && !allowed.includes(name)) ?? []
  if (stray) throw new TypeError(`The option ${stray} cannot be set on ${attach ? 'a TV that is running' : 'a board'}`)
  const { multiplexes = [], ...rest } = settings
  const built = multiplexes.map((multiplex) => BuiltMultiplex.from(multiplex))
  const paths = built.map(({ path }) => path)
  const captures = [...paths, ...(settings.captures ?? [])]

  const announcements = new Announcements()
  const { pids, ports } = announcements
  const board = await BoardConnection.open({ host, port, token }, (event) => announcements.take(event))
  const link: TvLink = {
    control: board.control,
    place: (path) => board.place(path),
    pids,
    ports,
    stop: () => board.close(),
  }
  try {
    const { pid, pagePort } = await (attach ? board.control.call('attach', {}) : start(board, { ...rest, captures }))
    pids.runtime = pid
    ports.page = pagePort
    await Promise.all(built.map((multiplex, index) => multiplex.attach(link, index, paths[index])))
  } catch (error) {
    await board.close()
    throw error
  }
  return makeTv(link)
}
