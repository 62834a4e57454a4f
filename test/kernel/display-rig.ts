// A daemon in the guest with a fake tuner and real outputs, and the means to play a clip on it.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Test } from 'tap'
import { DriverLink } from '../../runtime/host/drivers/link.ts'
import { DAEMON_PATH } from '../../runtime/host/paths.ts'
import { ALL_PIDS, type DecoderSetup } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import type { Guest } from './guest.ts'

const CALL_TIMEOUT_MS = 60_000
let serial = 0

export async function startOutputs(t: Test, guest: Guest, port: number, flags: string) {
  const token = crypto.randomUUID()
  const log = `/tmp/outputs-${port}.log`
  const daemon = `${DAEMON_PATH} --listen tcp:10.0.2.15:${port} --fake-tuner dvb-t ${flags}`
  const pid = Number(await guest.output(`YAGI_DRIVER_TOKEN=${token} ${daemon} >${log} 2>&1 & echo $!`))
  await guest.output(`until grep -q ^tcp: ${log}; do kill -0 ${pid} || { cat ${log} >&2; exit 1; }; sleep 0.1; done`)
  const link = new DriverLink({ host: '127.0.0.1', port: await guest.forward(port), token })
  const call: DriverLink['call'] = (method, params) => link.call(method, params, CALL_TIMEOUT_MS)
  t.teardown(async () => {
    link.close()
    await guest.output(`kill ${pid}; while [ -e /proc/${pid}/fd/0 ]; do sleep 0.1; done`)
  })

  async function play(stream: Buffer, setup: Omit<DecoderSetup, 'decoder'>) {
    const path = join(guest.shared, `clip-${port}-${++serial}.ts`)
    const tuning = { deliverySystem: 'dvb-t', frequencyHz: serial * 8_000_000 } as const
    writeFileSync(path, stream)
    await call('air.add', { ...tuning, path })
    await call('demux.open', { route: serial, tuner: 0, pids: [ALL_PIDS], sink: 'decoder', decoder: 0 })
    await call('tuner.tune', { tuner: 0, ...tuning })
    await call('decoder.start', { decoder: 0, pcrPid: 0x100, ...setup })
    await until('it plays', async () => {
      const status = await call('decoder.status', { decoder: 0 })
      return status.pictures > 2 || status.audio === 'playing'
    })
  }

  return { pid, call, play, log: () => guest.output(`cat ${log}`) }
}

/** What the daemon says of a device that it cannot have. */
export async function refusal(guest: Guest, flags: string) {
  return (await guest.run(`${DAEMON_PATH} --check-devices ${flags}`)).stderr
}
