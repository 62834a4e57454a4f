import type { Socket } from 'node:net'
import { readRoute } from '../drivers/link.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import { Carousels } from '../parser/data-carousel.ts'
import { Parser } from '../parser/parser.ts'

/** A walk of the carousel is followed by a rest of this many times its length, so that churn cannot hog the host. */
const REST_FACTOR = 10

export interface CarouselPlace {
  route: number
  tuner: number
  pids: number[]
  path: string
}

/** Gives a file of a carousel when it is whole, and again whenever the carousel changes, until the signal. */
export async function followCarouselFile(
  drivers: Drivers,
  { route, tuner, pids, path }: CarouselPlace,
  signal: AbortSignal,
  take: (content: Buffer) => void,
): Promise<void> {
  const carousels = new Carousels()
  let walk: NodeJS.Timeout | undefined
  let restsUntilMs = 0
  let socket: Socket | undefined = undefined

  function look(): void {
    walk = undefined
    const startMs = performance.now()
    const file = carousels.read().files.find((found) => found.path === path)
    restsUntilMs = performance.now() + REST_FACTOR * (performance.now() - startMs)
    if (file) take(file.content)
  }

  signal.addEventListener('abort', () => {
    clearTimeout(walk)
    socket?.destroy()
    // It fails only if the drivers have gone, and the route with them.
    drivers.call('demux.close', { route }).catch(() => {})
  })
  await drivers.call('demux.open', { route, tuner, pids, sink: 'host' })
  if (signal.aborted) return
  const parser = new Parser((events) => {
    if (events.filter((event) => carousels.take(event)).length && !signal.aborted)
      walk ??= setTimeout(look, Math.max(0, restsUntilMs - performance.now()))
  })
  parser.exportsAs<{ readCarousels(): void }>().readCarousels()
  socket = readRoute(drivers.address, route, (block) => parser.push(block))
  socket.on('close', () => parser.close())
}
