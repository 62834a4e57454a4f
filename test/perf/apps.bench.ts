import { setTimeout as pause } from 'node:timers/promises'
import { prepareScript } from '../../runtime/bench/scripts.ts'
import { startSimulator } from '../../runtime/bench/simulator.ts'
import { median, pssMb, type Figure } from './measure.ts'

const LAUNCHES = Number(process.env.LAUNCHES ?? 500)
const CALLS = 3000
const IDLE_APPS = 5
/** Long enough for the spare thread to be ready. */
const SETTLE_MS = 2000
const HELLO = "import { render, Text } from 'yagi:ui'; render(<Text>Hello</Text>); console.log('rendered')"

export default async function apps(): Promise<Figure[]> {
  const { tv, stop } = await startSimulator({ isThrowAway: true, log: console.error })
  await tv.api.call('setup.await', {})

  /** Resolves when the app has logged its first line. */
  async function launch(source: string) {
    const script = await prepareScript(source, undefined, { permissions: ['tv'], log() {} })
    const stopper = new AbortController()
    const startMs = performance.now()
    let ended: Promise<unknown>
    const line = await new Promise<string>((resolve, reject) => {
      ended = tv.run({ ...script, signal: stopper.signal, log: (_, text) => resolve(text) }).then(reject)
    })
    return { line, startMs, close: () => (stopper.abort(), ended) }
  }

  async function msToFirstPaint() {
    const app = await launch(HELLO)
    while (!(await tv.screenText()).includes('Hello'));
    const ms = performance.now() - app.startMs
    await app.close()
    return ms
  }

  const settledMb = () => pause(SETTLE_MS).then(() => pssMb(process.pid))

  const warm: number[] = []
  for (let i = 0; i < 3; i++) warm.push(await pause(SETTLE_MS).then(msToFirstPaint))

  const caller = await launch(`
    const startMs = Date.now()
    for (let i = 0; i < ${CALLS}; i++) await navigator.tv.getSources()
    console.log((Date.now() - startMs) / ${CALLS})`)
  await caller.close()

  const withoutMb = await settledMb()
  const idle = []
  for (let i = 0; i < IDLE_APPS; i++) idle.push(await launch(HELLO))
  const idleMb = ((await settledMb()) - withoutMb) / IDLE_APPS
  for (const app of idle) await app.close()

  const cold: number[] = []
  const footprints: number[] = []
  for (let fifth = 0; fifth < 5; fifth++) {
    for (let i = 0; i < LAUNCHES / 5; i++) cold.push(await msToFirstPaint())
    footprints.push(pssMb(process.pid))
  }
  await stop()
  return [
    { what: 'launch to first paint', value: median(warm), unit: 'ms', atMost: 150 },
    { what: 'the same, straight after another launch', value: median(cold), unit: 'ms' },
    { what: "an API call's round trip", value: Number(caller.line), unit: 'ms', atMost: 0.5 },
    { what: 'an idle app', value: idleMb, unit: 'MB', atMost: 15 },
    {
      what: `growth over the last four fifths of ${LAUNCHES} launches`,
      value: footprints[4] - footprints[0],
      unit: 'MB',
      atMost: 5,
      detail: `${footprints.map(Math.round).join(', ')} MB`,
    },
  ]
}
