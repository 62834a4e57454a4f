import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { multiplex, readClip, type Clip } from '../../runtime/bench/generator/index.ts'
import { startSimulator } from '../../runtime/bench/simulator.ts'
import { Tapes } from '../../runtime/host/tapes/tapes.ts'
import type { Tape } from '../../runtime/protocol/tapes.ts'
import { pidOf, splitPackets } from '../drivers/packets.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { continuityErrors } from '../host/tapes/deck.ts'
import { pssMb, type Figure } from './measure.ts'

const SERVICES = [0, 1, 2, 3, 4, 5, 6, 7]
const FRAME_BYTES = 15e6 / 8 / 25
const WARM_UP_MS = 6000
const MEASURED_MS = 20_000
/** Past the counter, clock and timestamps, which the air rewrites as it loops. */
const STEADY_FROM = 40

const pmtPidOf = (place: number) => 0x100 + 0x10 * place
const tapeOf = (id: number): Tape => ({ kind: 'recording', id })

/** Brings each frame up to size with a filler unit (H.264 §7.3.2.7) whose bytes differ from packet to packet. */
function fattened(clip: Clip, seed: number): Clip {
  const noise = () => 0x80 | ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 25)
  const frames = clip.frames.map(({ bytes, isKey }) => {
    const filler = Buffer.alloc(FRAME_BYTES - bytes.length).map(noise)
    filler.set([0, 0, 1, 0x0c])
    return { bytes: Buffer.concat([bytes, filler]), isKey }
  })
  return { ...clip, frames }
}

/** How many of a PID's packets do not follow the one before as they do somewhere in the looped source. */
function countAstray(source: Buffer[], taped: Buffer[], pid: number) {
  const [sent, kept] = [source, taped].map((packets) =>
    packets
      .filter((packet) => pidOf(packet) === pid && packet[3] & 0x10)
      .map((packet) => packet.toString('latin1', STEADY_FROM)),
  )
  const pairs = new Set(sent.map((packet, place) => sent.at(place - 1) + packet))
  return kept.length ? kept.filter((packet, place) => place && !pairs.has(kept[place - 1] + packet)).length : Infinity
}

const threadsOf = (pid: number) => readdirSync(`/proc/${pid}/task`)
const threadMs = (pid: number, thread: string) =>
  Number(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8').split(' ')[0]) / 1e6

export default async function record(): Promise<Figure[]> {
  const folder = scratchFolder()
  const [video, sound] = ['one.h264', 'tune.mp2'].map((name) => readClip(`board/demo/clips/${name}`))
  const source = multiplex({
    services: SERVICES.map((place) => ({
      serviceId: place + 1,
      name: `Service ${place + 1}`,
      streams: [{ clip: fattened(video, place) }, { clip: sound }],
    })),
  })
  const captures = [join(folder, 'source.ts')]
  writeFileSync(captures[0], source)
  const { tv, stop } = await startSimulator({ captures, tuners: 1, isThrowAway: true, log: console.error })
  await tv.api.call('setup.await', {})
  await tv.api.call('sessions.awaitPicture', { session: 0 })

  const { drivers } = tv
  const pathOf = ({ id }: Tape) => join(folder, `${id}.ts`)
  const tapes = new Tapes({ drivers, places: { pathOf, reserveBytes: 0, bufferBytes: 0 } })
  tapes.on('tape.failed', ({ fault }) => console.error(`A recording failed: ${fault}`))
  const decoding = threadsOf(drivers.pid).filter((thread) => Number(thread) !== drivers.pid)
  const shareOver = async (periodMs: number) => {
    const threads = threadsOf(drivers.pid).filter((thread) => !decoding.includes(thread))
    const used = () => {
      const { user, system } = process.cpuUsage()
      return [(user + system) / 1000, threads.reduce((sum, thread) => sum + threadMs(drivers.pid, thread), 0)]
    }
    const before = used()
    await pause(periodMs)
    return used().map((ms, place) => (100 * (ms - before[place])) / periodMs)
  }
  const memoryMb = () => [pssMb(process.pid), pssMb(drivers.pid)]

  const watching = await shareOver(WARM_UP_MS)
  for (const place of SERVICES) {
    const service = { transportStreamId: 1, serviceId: place + 1, pmtPid: pmtPidOf(place) }
    await tapes.services['tape.start']({ tape: tapeOf(place), tuner: 0, ...service })
  }
  await pause(WARM_UP_MS)
  const earlyMb = memoryMb()
  const [runtime, daemon] = await shareOver(MEASURED_MS)
  const lateMb = memoryMb()
  const grownMb = lateMb.map((mb, place) => mb - earlyMb[place])
  await tapes.stopAll()
  await stop()

  const whole = splitPackets(source)
  const checks = SERVICES.map((place) => {
    const taped = splitPackets(readFileSync(pathOf(tapeOf(place))))
    // The air sends only whole units, and cannot tell that the last picture, whose length is open, is one.
    const videoPid = pmtPidOf(place) + 1
    const lastPicture = whole.findLastIndex((packet) => pidOf(packet) === videoPid && packet[1] & 0x40)
    const sent = whole.filter((packet, at) => at < lastPicture || pidOf(packet) !== videoPid)
    const astray = [1, 2].map((track) => countAstray(sent, taped, pmtPidOf(place) + track))
    return { packets: taped.length, astray: astray[0] + astray[1] + continuityErrors(taped).length }
  })
  const shortestMb = (Math.min(...checks.map(({ packets }) => packets)) * 188) / 1e6
  return [
    {
      what: 'packets of eight 15 Mbit/s recordings that differ from the source',
      value: checks.reduce((sum, { astray }) => sum + astray, 0),
      unit: 'packets',
      atMost: 0,
    },
    { what: 'the shortest of them', value: shortestMb, unit: 'MB', atLeast: (15 / 8) * (MEASURED_MS / 1000) },
    {
      what: 'processor time with live viewing, apart from decoding',
      value: runtime + daemon,
      unit: '% of a core',
      atMost: 15,
      detail: `runtime ${runtime.toFixed(1)}, drivers ${daemon.toFixed(1)}; viewing alone ${watching.map((share) => share.toFixed(1)).join(' and ')}`,
    },
    {
      what: 'growth in memory while 300 MB are recorded',
      value: grownMb[0] + grownMb[1],
      unit: 'MB',
      atMost: 10,
      detail: `runtime ${grownMb[0].toFixed(1)}, drivers ${grownMb[1].toFixed(1)}`,
    },
  ]
}
