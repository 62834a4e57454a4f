// The daemon's own memory: a copy without the codec module beside it does all of its work but the decoding.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { demoBroadcast } from '../../runtime/bench/demo/broadcast.ts'
import { putOnAir } from '../../runtime/host/air/broadcast.ts'
import { DriverLink, readRoute } from '../../runtime/host/drivers/link.ts'
import { DAEMON_PATH } from '../../runtime/host/paths.ts'
import { ALL_PIDS } from '../../runtime/protocol/drivers.ts'
import { tuningOf } from '../../runtime/protocol/tuning.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { pssMb, type Figure } from './measure.ts'

const SECONDS = 10
const [WIDTH, HEIGHT, STRIP] = [1280, 720, 180]

export default async function daemon(): Promise<Figure[]> {
  const folder = scratchFolder()
  const [program, path] = [join(folder, 'yagi-drivers'), join(folder, 'socket')]
  copyFileSync(DAEMON_PATH, program)
  const tuner = '--fake-tuner=dvb-t,dvb-t2'
  const child = spawn(program, ['--supervised', `--listen=unix:${path}`, '--decoders=2', '--slots=1', tuner, tuner])
  await once(child.stdout, 'data')
  const link = new DriverLink({ path })
  if ((await link.hardware).capabilities.includes('decode')) throw new Error('The copy found the codec module')
  const idle = pssMb(child.pid)

  const broadcast = await demoBroadcast()
  await putOnAir(link, broadcast, 0)
  let bytes = 0
  await link.call('demux.open', { route: 1, tuner: 0, pids: [ALL_PIDS], sink: 'host' })
  readRoute({ path }, 1, (block) => (bytes += block.length))
  await link.call('demux.open', { route: 2, tuner: 1, pids: [ALL_PIDS], sink: 'file', path: join(folder, 'tape.ts') })
  for (const tuner of [0, 1]) await link.call('tuner.tune', { tuner, ...tuningOf(broadcast.multiplexes[tuner]) })

  let peak = 0
  for (let second = 0; second < SECONDS; second++) {
    const rgba = Buffer.alloc(WIDTH * STRIP * 4, second + 1)
    for (let y = 0; y < HEIGHT; y += STRIP) await link.call('ui.draw', { x: 0, y, width: WIDTH, height: STRIP, rgba })
    await link.call('ui.commit', {})
    await pause(1000)
    peak = Math.max(peak, pssMb(child.pid))
  }
  child.stdin.end()
  await once(child, 'close')
  if (!bytes) throw new Error('No packets came')
  return [
    { what: 'PSS of the idle daemon', value: idle, unit: 'MB' },
    {
      what: 'peak PSS of the daemon apart from decoding: two tuners, a recording and a full 720p UI',
      value: peak,
      unit: 'MB',
      atMost: 10,
    },
  ]
}
