import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ALL_PIDS } from '../../../protocol/drivers.ts'
import { listen, lock, openRoute, presentTuners, reaches, read, receiveService, tune } from '../reception.ts'
import { has, same, within, type Rules } from '../rule.ts'
import { PACKET_BYTES, PAT_PID, countBreaks, packetsOf, pidOf, pidsOf } from '../stream.ts'
import { freshNumber, type Trial } from '../trial.ts'
import { Wire, pack } from '../wire.ts'

const MAX_ROUTES = 64

/** Lets a route take some packets and then no more, and gives their number. */
async function fill(trial: Trial, route: number): Promise<number> {
  await trial.until(
    'the route has taken packets',
    async () => (await trial.call('demux.stats', { route })).packets > 20,
  )
  await trial.call('demux.setPids', { route, pids: [] })
  const stats = await trial.call('demux.stats', { route })
  has('the statistics', stats, { overflowPackets: 0 })
  return stats.packets
}

export const DEMUX: Rules = {
  async 'a route carries whole packets of its own PIDs, and 0x2000 stands for all'(trial) {
    const { tuner, trackPid, programme } = await receiveService(trial)
    const all = await listen(trial, tuner, [ALL_PIDS])
    const some = await listen(trial, tuner, [PAT_PID, trackPid])
    await trial.until('the route of all PIDs has the PAT, the PMT and a track', () =>
      [PAT_PID, programme.pmtPid, trackPid].every((pid) => pidsOf(all.packets()).includes(pid)),
    )
    await trial.until('two PIDs have come', () => pidsOf(some.packets()).length >= 2)
    same('the PIDs', pidsOf(some.packets()), [PAT_PID, trackPid])
  },

  async 'demux.setPids replaces the PIDs, with no gap in those that stay'(trial) {
    const { tuner, trackPid, programme, isFake } = await receiveService(trial)
    const { route, packets, more } = await listen(trial, tuner, [trackPid, PAT_PID])
    await more(20)
    await trial.call('demux.setPids', { route, pids: [trackPid, programme.pmtPid] })
    const { packets: before } = await trial.call('demux.stats', { route })
    await trial.until('the new PID has come', () => pidsOf(packets().slice(before)).includes(programme.pmtPid))
    const all = await more(40)
    same('the PIDs after the change', new Set(pidsOf(all.slice(before))), new Set([trackPid, programme.pmtPid]))
    // A real aerial loses a packet now and then.
    const allowed = isFake ? 0 : Math.ceil(all.length / 100)
    within('breaks of continuity', countBreaks(all.filter((packet) => pidOf(packet) === trackPid)), 0, allowed)
  },

  async 'packets wait for the reader, who gets as many as demux.stats counts'(trial) {
    const route = await openRoute(trial, { tuner: (await lock(trial)).tuner, pids: [ALL_PIDS], sink: 'host' })
    const count = await fill(trial, route)
    same('the packets read', (await read(trial, route).more(count)).length, count)
  },

  async 'a file has every packet of its route, once that is closed'(trial) {
    const path = trial.freshPath()
    const route = await openRoute(trial, { tuner: (await lock(trial)).tuner, pids: [ALL_PIDS], sink: 'file', path })
    const count = await fill(trial, route)
    await trial.call('demux.close', { route })
    const bytes = readFileSync(path)
    same('the packets and bytes', [packetsOf(bytes).length, bytes.length], [count, count * PACKET_BYTES])
    await trial.refuses('demux.stats', { route }, 'notFound')
  },

  async 'a route outlasts a release and a retune'(trial) {
    const { tuner, tuning } = await lock(trial)
    const { route, packets } = await listen(trial, tuner, [ALL_PIDS])
    await trial.call('tuner.release', { tuner })
    const { packets: before } = await trial.call('demux.stats', { route })
    await tune(trial, tuner, tuning)
    await reaches(trial, tuner, 'locked')
    await trial.until('packets come again', () => packets().length > before)
  },

  async 'the reader of a route that is not open is turned away'(trial) {
    const wire = new Wire(trial)
    wire.socket.write(pack([2, 'demux.read', [{ route: freshNumber(), token: trial.subject.address.token }]]))
    await wire.closed('demux.read')
  },

  async 'a route that cannot be opened says why'(trial) {
    const [tuner = 0] = presentTuners(trial)
    const setup = { tuner, pids: [PAT_PID], sink: 'host' as const }
    const fresh = { ...setup, route: freshNumber() }
    trial.callAtEnd('demux.close', { route: fresh.route })
    await trial.refuses('demux.open', { ...setup, route: await openRoute(trial, setup) }, 'busy')
    await trial.refuses('demux.open', { ...fresh, pids: [ALL_PIDS + 1] }, 'invalidArgument')
    await trial.refuses('demux.open', { ...fresh, sink: 'drain' }, 'invalidArgument')
    await trial.refuses('demux.open', { ...fresh, sink: 'file', path: join(trial.freshPath(), 'absent') }, 'io')
  },

  async '64 routes can be open, and no more'(trial) {
    const [tuner = 0] = presentTuners(trial)
    const setup = { tuner, pids: [PAT_PID], sink: 'host' as const }
    for (let count = 0; count < MAX_ROUTES; count++) await openRoute(trial, setup)
    const route = freshNumber()
    trial.callAtEnd('demux.close', { route })
    await trial.refuses('demux.open', { ...setup, route }, 'limit')
  },
}
