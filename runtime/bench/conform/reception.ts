// Gets a rule something to receive: the multiplex that the user named, or the kit's stream on the fake air.

import { readRoute } from '../../host/drivers/link.ts'
import type { FrontEndSetup, RouteSink, RouteSource, TunerStatus } from '../../protocol/drivers.ts'
import { skip } from './rule.ts'
import { PAT_PID, packetsOf, programmesOf, saveStream, tracksOf, type Programme, type Tracks } from './stream.ts'
import { freshNumber, type Trial } from './trial.ts'

/** Between two channels, so that it is free on a fake air that follows a band plan. */
const FAKE_FREQUENCY_HZ = 854_000_000

export interface Receiver {
  tuner: number
  tuning: FrontEndSetup
  /** It receives the kit's stream. */
  isFake: boolean
}

export function presentTuners({ hardware }: Trial): number[] {
  const tuners = hardware.tuners.flatMap(({ isPresent = true }, tuner) => (isPresent ? [tuner] : []))
  return tuners.length ? tuners : skip('the board has no tuner')
}

async function receiverOn(trial: Trial, tuner: number): Promise<Receiver | undefined> {
  const { deliverySystems = [] } = trial.hardware.tuners[tuner] ?? {}
  const { tuning, folder } = trial.subject
  const [deliverySystem] = deliverySystems
  const isFake = (await trial.outcome('tuner.plug', { tuner, present: true })) === 'success'
  if (!isFake) return tuning && deliverySystems.includes(tuning.deliverySystem) ? { tuner, tuning, isFake } : undefined
  if (!folder || !deliverySystem) return undefined
  return { tuner, tuning: { deliverySystem, frequencyHz: FAKE_FREQUENCY_HZ }, isFake }
}

/** Real tuners come first. */
export async function receivers(trial: Trial): Promise<[Receiver, ...Receiver[]]> {
  const found = await Promise.all(presentTuners(trial).map((tuner) => receiverOn(trial, tuner)))
  const [first, ...rest] = found.flatMap((one) => one ?? []).sort((a, b) => Number(a.isFake) - Number(b.isFake))
  return first ? [first, ...rest] : skip('no tuner has a multiplex to receive: give --frequency and --system')
}

export async function tune(trial: Trial, tuner: number, tuning: FrontEndSetup): Promise<number> {
  const tag = freshNumber()
  trial.callAtEnd('tuner.release', { tuner })
  await trial.call('tuner.tune', { tuner, tag, ...tuning })
  return tag
}

export function reaches(trial: Trial, tuner: number, state: TunerStatus['state']): Promise<TunerStatus> {
  return trial.until(`tuner ${tuner} is ${state}`, async () => {
    const status = await trial.call('tuner.status', { tuner })
    return status.state === state && status
  })
}

export async function lock(trial: Trial, chosen?: Receiver): Promise<Receiver & { tag: number }> {
  const receiver = chosen ?? (await receivers(trial))[0]
  const { tuner, tuning, isFake } = receiver
  if (isFake && (await trial.outcome('air.add', { ...tuning, path: saveStream(trial).path })) === 'success')
    trial.callAtEnd('air.remove', tuning)
  const tag = await tune(trial, tuner, tuning)
  await reaches(trial, tuner, 'locked')
  return { ...receiver, tag }
}

export async function openRoute(trial: Trial, setup: { pids: number[] } & RouteSource & RouteSink): Promise<number> {
  const route = freshNumber()
  trial.callAtEnd('demux.close', { route })
  await trial.call('demux.open', { route, ...setup })
  return route
}

export interface Listener {
  route: number
  packets(): Buffer[]
  /** Waits for that many more, and gives all. */
  more(count: number): Promise<Buffer[]>
}

export function read(trial: Trial, route: number): Listener {
  const blocks: Buffer[] = []
  const socket = readRoute(trial.subject.address, route, (block) => blocks.push(Buffer.from(block)))
  trial.atEnd(() => socket.destroy())
  const packets = (): Buffer[] => packetsOf(Buffer.concat(blocks))
  const more = async (count: number): Promise<Buffer[]> => {
    const total = packets().length + count
    await trial.until(`${count} more packets have come`, () => packets().length >= total)
    return packets()
  }
  return { route, packets, more }
}

export async function listen(trial: Trial, tuner: number, pids: number[]): Promise<Listener> {
  return read(trial, await openRoute(trial, { tuner, pids, sink: 'host' }))
}

export type Service = Receiver & Tracks & { programme: Programme; trackPid: number }

/** Locks, and finds the multiplex's first service. */
export async function receiveService(trial: Trial): Promise<Service> {
  const receiver = await lock(trial)
  const pat = await listen(trial, receiver.tuner, [PAT_PID])
  const programme = await trial.until('a PAT has come', () => programmesOf(pat.packets())[0])
  const pmt = await listen(trial, receiver.tuner, [programme.pmtPid])
  const tracks = await trial.until('a PMT has come', () => tracksOf(pmt.packets(), programme))
  return { ...receiver, ...tracks, programme, trackPid: tracks.trackPids[0] ?? skip('the first service has no tracks') }
}
