import { createHash } from 'node:crypto'
import { setTimeout as pause } from 'node:timers/promises'
import { applicationComponents } from '../../runtime/bench/generator/index.ts'
import { prepareScript } from '../../runtime/bench/scripts.ts'
import { startSimulator } from '../../runtime/bench/simulator.ts'
import { captureForApps, onAir, packed } from '../fixtures/broadcast-apps.ts'
import { median, type Figure } from './measure.ts'

const STARTS = 7
/** Stands for pictures, and does not compress. */
const PADDING = createHash('shake256', { outputLength: 200_000 }).digest('base64')
const ROUND_MS = 500
/** Several rounds, and long enough for the spare thread to be ready. */
const SETTLE_MS = 2000
const LAST_BLOCK_PERIOD_MS = 10
const GIVE_UP_MS = 10_000

const sourceOf = (text: string) =>
  `import { render, Text } from 'yagi:ui'; globalThis.padding = '${PADDING}'; render(<Text>${text}</Text>)`

export default async function carousel(): Promise<Figure[]> {
  const { tv, stop } = await startSimulator({ captures: [captureForApps()], isThrowAway: true, log: console.error })
  await tv.api.call('setup.await', {})
  await tv.api.call('sessions.awaitPicture', { session: 0 })
  const send = (...what: Parameters<typeof onAir>) => tv.drivers.call('air.insert', onAir(...what))
  const isShown = async (text: string) => (await tv.screenText()).includes(text)

  async function msUntilShown(text: string, start: () => unknown) {
    if (await isShown(text)) throw new Error(`${text} is on the screen too soon`)
    const startMs = performance.now()
    await start()
    while (!(await isShown(text)))
      if (performance.now() - startMs > GIVE_UP_MS) throw new Error(`${text} did not start`)
    return performance.now() - startMs
  }

  const [fromAir, fromMemory]: number[][] = [[], []]
  let size = 0
  try {
    for (let turn = 1; turn <= STARTS; turn++) {
      const from = await packed(sourceOf(`Air ${turn}`))
      size = from.length
      const [ait, { repeated }] = applicationComponents([{ name: 'Red', from, applicationId: turn }], { version: turn })
      await send(1, 'carousel', repeated.sections.slice(0, -1), ROUND_MS)
      await pause(ROUND_MS)
      await send(1, 'ait', ait.repeated.sections)
      await pause(SETTLE_MS)
      const sendLastBlock = () => send(1, 'carousel', repeated.sections.slice(-1), LAST_BLOCK_PERIOD_MS)
      fromAir.push(await msUntilShown(`Air ${turn}`, sendLastBlock))

      const script = await prepareScript(sourceOf('Memory'), undefined, { permissions: ['tv'], log() {} })
      const stopper = new AbortController()
      let ended: Promise<unknown>
      await pause(SETTLE_MS)
      fromMemory.push(await msUntilShown('Memory', () => void (ended = tv.run({ ...script, signal: stopper.signal }))))
      stopper.abort()
      await ended
    }
  } finally {
    await stop()
  }
  const detail = `a package of ${Math.round(size / 1000)} kB; ${fromAir.map(Math.round).join(', ')} ms`
  return [
    { what: "a carousel's last block to first paint", value: median(fromAir), unit: 'ms', atMost: 300, detail },
    {
      what: 'the same, against launching that app from memory',
      value: median(fromAir) / median(fromMemory),
      unit: 'times',
      detail: `${Math.round(median(fromMemory))} ms`,
    },
  ]
}
