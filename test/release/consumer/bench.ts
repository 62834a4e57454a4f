// A test engineer's first program. It is compiled and run in a project that has installed Yagi.

import { startTv, type ScannedChannel, type Tv } from 'yagi-tv/bench'

async function watch(): Promise<string> {
  const tv: Tv = await startTv({ tuners: 2 })
  try {
    const channels: ScannedChannel[] = await tv.scan()
    await tv.tune(1)
    const png = await tv.screen.capture()
    const { output } = await tv.exec('const sum: number = 1 + 1; console.log(sum); close()')
    return `${channels[0]?.name} ${png.toString('latin1', 1, 4)} ${output.join()}`
  } finally {
    await tv.stop()
  }
}

// @ts-expect-error The types are real, and not `any`.
export const misuse = () => startTv({ tuners: 'two' })

console.log((await Promise.all([watch(), watch()])).join('\n'))
