// The user interface at 1080p, over live TV: from a key to the drivers' answer to the frame that shows its effect.

import { createCanvas } from '@napi-rs/canvas'
import { EventEmitter, once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { startTv } from '../../runtime/bench/index.ts'
import { prepareScript } from '../../runtime/bench/scripts.ts'
import { startSimulator } from '../../runtime/bench/simulator.ts'
import { DriverLink } from '../../runtime/host/drivers/link.ts'
import { Compositor } from '../../runtime/host/painter/compositor.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { Store } from '../../runtime/host/store/store.ts'
import type { Television } from '../../runtime/host/television.ts'
import { median, percentile, pssMb, type Figure } from './measure.ts'

const KEYS = Number(process.env.KEYS ?? 200)
/** Only the cases whose names hold this, such as 'cards' or 'guide'. */
const ONLY = process.env.ONLY ?? ''
/** A quick thumb: the last key's transition is still running. */
const KEY_GAP_MS = 120
/** A key that has moved nothing by then counts as having taken this long. */
const PATIENCE_MS = 1000
const HALF_HOUR_MS = 1_800_000

/** Emits `commit` for each frame, and `moved` for one in which the focus has moved. */
const frames = new EventEmitter()

function watchFrames() {
  let hasMoved = false
  const [{ emit }, { call }] = [Compositor.prototype, DriverLink.prototype]
  Compositor.prototype.emit = function (name, data) {
    hasMoved ||= name === 'focusChanged'
    return emit.call(this, name, data)
  }
  DriverLink.prototype.call = async function (method, ...rest) {
    const result = await call.call(this, method, ...rest)
    if (method !== 'ui.commit') return result
    frames.emit('commit')
    if (hasMoved) frames.emit('moved')
    hasMoved = false
    return result
  }
}

function cardsApp(count: number) {
  const context = createCanvas(640, 360).getContext('2d')
  const posters = Array.from({ length: 7 }, (_, index) => {
    context.fillStyle = `hsl(${index * 50}, 50%, 40%)`
    context.fillRect(0, 0, 640, 360)
    return context.canvas.toDataURL('image/jpeg')
  })
  return `import { Card, Grid, Page, render } from 'yagi:ui'
    const posters = ${JSON.stringify(posters)}
    const card = (index) => <Card title={'Film number ' + index} subtitle="Drama" image={posters[index % 7]} width={210} />
    render(<Page title="Films"><Grid count={${count}} columns={5} itemSize={190} gap={20} renderItem={card} autoFocus /></Page>)`
}

/** Brings the line-up to `count` channels, with six hours of programmes for each new one. */
async function fillLineUp(dataDir: string, count: number, nowMs: number) {
  const store = new Store(dataDir, console.error)
  const known = store.channels.load()
  const added = Array.from({ length: Math.max(0, count - known.length) }, (_, index) => {
    const serviceId = 10_000 + known.length + index
    return {
      ...known[0],
      id: `added-${serviceId}`,
      serviceId,
      number: String(serviceId - 9900),
      name: `Channel ${serviceId}`,
    }
  })
  store.channels.save(added, [])
  for (const { originalNetworkId, transportStreamId, serviceId } of added) {
    const events = Array.from({ length: 12 }, (_, eventId) => ({
      eventId,
      startMs: (Math.floor(nowMs / HALF_HOUR_MS) + eventId) * HALF_HOUR_MS,
      durationMs: HALF_HOUR_MS,
      title: `Programme ${eventId} of channel ${serviceId}`,
      summary: 'What happens in it, told in a sentence or two, which is as much as most broadcasters send.',
      genres: [],
    }))
    const section = { actual: true, isSchedule: true, version: 0, section: 0, lastSection: 0, events }
    store.guide.save([{ type: 'eit', originalNetworkId, transportStreamId, serviceId, ...section }], nowMs)
  }
  await store.guide.settled()
  store.close()
}

async function keyToFrame(tv: Television, what: string, keyAt: (press: number) => string): Promise<Figure> {
  await pause(1500)
  const times: number[] = []
  for (let press = 0; press < KEYS; press++) {
    const startMs = performance.now()
    const moved = once(frames, 'moved', { signal: AbortSignal.timeout(PATIENCE_MS) })
    const timed = moved.catch(() => {}).then(() => times.push(performance.now() - startMs))
    await Promise.all([tv.press(keyAt(press)), timed, pause(KEY_GAP_MS)])
  }
  const detail = `median ${median(times).toFixed(1)} ms`
  return {
    what: `key to frame, 95th percentile, ${what}`,
    value: percentile(times, 0.95),
    unit: 'ms',
    atMost: 33,
    detail,
  }
}

/** Down and up again, `lines` each way, with a step aside and back at each turn. */
const touring = (lines: number) => {
  const keys = ['ArrowDown', 'ArrowUp'].flatMap((key) => [...Array<string>(lines).fill(key), 'ArrowRight', 'ArrowLeft'])
  return (press: number) => keys[press % keys.length]
}

async function afterHolding(tv: Television): Promise<Figure[]> {
  let [lastMovedMs, commits] = [0, 0]
  frames.on('moved', () => (lastMovedMs = performance.now())).on('commit', () => commits++)
  await tv.keyDown('ArrowDown')
  await pause(3000)
  const releasedMs = performance.now()
  await tv.keyUp('ArrowDown')
  await pause(2000)
  commits = 0
  await pause(3000)
  return [
    {
      what: 'the focus moves on after a held key is let go',
      value: Math.max(0, lastMovedMs - releasedMs),
      unit: 'ms',
      atMost: 50,
    },
    { what: 'painted in 3 s of no change', value: commits, unit: 'frames', atMost: 0 },
  ]
}

async function cards(tv: Television, count: number): Promise<Figure[]> {
  const stopper = new AbortController()
  const script = await prepareScript(cardsApp(count), undefined, { permissions: [], log: console.error })
  const ended = tv.run({ ...script, signal: stopper.signal })
  const figures = [await keyToFrame(tv, `${count} cards`, touring(Math.min(40, count / 5 - 1)))]
  if (count > 10) figures.push(...(await afterHolding(tv)))
  stopper.abort()
  const cause = await ended
  if (cause) throw new Error(cause)
  return figures
}

/** In a process of its own, as it is shipped. */
async function guideMemory(board: string, dataDir: string, channels: number): Promise<Figure> {
  const tv = await startTv({ board, dataDir })
  await tv.scan()
  await tv.remote.press('Guide')
  const samples: number[] = []
  for (let press = 0; press < KEYS; press++) {
    await Promise.all([tv.remote.press(touring(Math.min(40, channels - 1))(press)), pause(KEY_GAP_MS)])
    samples.push(pssMb(tv.pids.runtime))
  }
  await tv.stop()
  const what = `peak PSS of the runtime, in the guide with ${channels} channels`
  return {
    what,
    value: Math.max(...samples),
    unit: 'MB',
    atMost: 170,
    detail: `median ${median(samples).toFixed(0)} MB`,
  }
}

export default async function ui(): Promise<Figure[]> {
  watchFrames()
  const folder = mkdtempSync(join(tmpdir(), 'yagi-ui-'))
  const [board, dataDir] = [join(folder, 'board.json'), join(folder, 'data')]
  const desktop = JSON.parse(readFileSync(projectPath('board/profiles/desktop.json'), 'utf8')) as object
  writeFileSync(board, JSON.stringify({ ...desktop, display: { width: 1920, height: 1080 } }))
  async function withTv(work: (tv: Television) => Promise<Figure[]>) {
    const { tv, stop } = await startSimulator({ board, dataDir, log: console.error })
    await tv.api.call('setup.await', {})
    return work(tv).finally(stop)
  }

  const inCards = async (tv: Television) => [...(await cards(tv, 10)), ...(await cards(tv, 10_000))]
  const figures = 'cards'.includes(ONLY) ? await withTv(inCards) : []
  for (const count of 'guide'.includes(ONLY) ? [10, 2000] : []) {
    await fillLineUp(dataDir, count, Date.now())
    const inGuide = async (tv: Television) => {
      await tv.launch('guide')
      return [await keyToFrame(tv, `the guide with ${count} channels`, touring(Math.min(40, count - 1)))]
    }
    figures.push(...(await withTv(inGuide)), await guideMemory(board, dataDir, count))
  }
  rmSync(folder, { recursive: true })
  return figures
}
