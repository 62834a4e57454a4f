// A daemon of a test's own, with a link to it and a folder for the files that it plays.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Test } from 'tap'
import { startDaemon, type DaemonBoard } from '../../runtime/host/drivers/daemon.ts'
import { DriverLink, readRoute } from '../../runtime/host/drivers/link.ts'
import { ALL_PIDS, type AirSource, type Tuning } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import { splitPackets } from './packets.ts'

export const BOARD: DaemonBoard = {
  tuners: [
    { deliverySystems: ['dvb-t', 'dvb-t2'], lockTimeMs: 0 },
    { deliverySystems: ['dvb-t', 'dvb-s'], lockTimeMs: 30 },
  ],
  decoders: 2,
  slots: 1,
  display: { width: 160, height: 90 },
  drivers: { transport: 'unix' },
}

export type Rig = Awaited<ReturnType<typeof startRig>>

export async function startRig(t: Test, board: Partial<DaemonBoard> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'yagi-drivers-'))
  const daemon = await startDaemon({ ...BOARD, ...board })
  const link = new DriverLink(daemon.address, { events: true })
  t.teardown(async () => {
    await daemon.stop()
    rmSync(folder, { recursive: true })
  })
  let serial = 0

  function save(bytes: Uint8Array | string): string {
    const path = join(folder, `${++serial}.ts`)
    writeFileSync(path, bytes)
    return path
  }

  /** Puts a source on a frequency of its own. */
  async function transmit(source: AirSource | Buffer) {
    const tuning: Tuning = { deliverySystem: 'dvb-t', frequencyHz: ++serial * 8_000_000 }
    const added = await link.call('air.add', {
      ...tuning,
      ...(Buffer.isBuffer(source) ? { path: save(source) } : source),
    })
    return { tuning, ...added }
  }

  const reaches = (tuner: number, state: string) =>
    until(`the tuner is ${state}`, async () => (await link.call('tuner.status', { tuner })).state === state)

  /** Tunes, and gathers what comes from the lock on. */
  async function listen(tuning: Tuning, { tuner = 0, pids = [ALL_PIDS] } = {}) {
    const route = ++serial
    const blocks: Buffer[] = []
    await link.call('tuner.release', { tuner })
    await link.call('demux.open', { route, tuner, pids, sink: 'host' })
    readRoute(daemon.address, route, (block) => blocks.push(Buffer.from(block)))
    await link.call('tuner.tune', { tuner, ...tuning })
    await reaches(tuner, 'locked')
    const packets = () => splitPackets(Buffer.concat(blocks))
    /** Closes the route once it has brought that many packets, and gives them. */
    const take = async (count: number) => {
      await until(`${count} packets have come`, () => packets().length >= count)
      await link.call('demux.close', { route })
      return packets().slice(0, count)
    }
    return { route, packets, take }
  }

  return { folder, daemon, link, call: link.call.bind(link), save, transmit, reaches, listen }
}
