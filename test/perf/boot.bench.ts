import { spawnSync } from 'node:child_process'
import { startTv } from '../../runtime/bench/index.ts'
import { startYagi } from '../fixtures/cli.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { median, type Figure } from './measure.ts'

const RUNS = 11

function bareNodeMs() {
  const start = performance.now()
  spawnSync(process.execPath, ['-e', '1'], { env: {} })
  return performance.now() - start
}

async function toTuneRequestMs(dataDir: string) {
  const start = performance.now()
  // Node reads extra certificates before it runs any script, and the bare one has none.
  const env = { NODE_DEBUG: 'yagi', NODE_EXTRA_CA_CERTS: undefined }
  const { child, output, ended } = startYagi(['run', '--port', '0', '--data', dataDir], { env })
  await new Promise<void>((resolve) => child.stderr.on('data', () => output.stderr.includes('tuner.tune') && resolve()))
  const elapsedMs = performance.now() - start
  child.kill('SIGINT')
  await ended
  return elapsedMs
}

export default async function boot(): Promise<Figure[]> {
  const dataDir = scratchFolder()
  const tv = await startTv({ dataDir })
  await tv.scan()
  await tv.stop()

  const [node, yagi]: number[][] = [[], []]
  for (let run = 0; run < RUNS; run++) {
    node.push(bareNodeMs())
    yagi.push(await toTuneRequestMs(dataDir))
  }
  const detail = `${median(yagi).toFixed(0)} ms against ${median(node).toFixed(0)} ms`
  return [
    {
      what: 'process start to the tune request',
      value: median(yagi) / median(node),
      unit: '× node -e 1',
      atMost: 10,
      detail,
    },
  ]
}
