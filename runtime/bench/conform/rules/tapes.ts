import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ALL_PIDS, type TapeSetup, type TapeStatus } from '../../../protocol/drivers.ts'
import { listen, openRoute, receiveService, type Service } from '../reception.ts'
import { demand, has, same, within, type Rules } from '../rule.ts'
import { PACKET_BYTES, PAT_PID, packetsOf, pidOf, pidsOf, programmesOf } from '../stream.ts'
import type { Trial } from '../trial.ts'

const SOME_BYTES = 32 * PACKET_BYTES
const UNUSED_PID = 0x1ffa

interface Tape {
  route: number
  path: string
  grows(beyondBytes?: number): Promise<unknown>
  ends(): Promise<TapeStatus>
  close(): Promise<{ endBytes: number; bytes: Buffer }>
}

async function record(trial: Trial, { tuner, programme }: Service, setup: Partial<TapeSetup> = {}): Promise<Tape> {
  const { path = trial.freshPath() } = setup
  const changes = trial.gather('tape.changed')
  const route = await openRoute(trial, { tuner, pids: [ALL_PIDS], sink: 'tape', ...programme, ...setup, path })
  const told = (what: string, isIt: (status: TapeStatus) => boolean): Promise<TapeStatus> =>
    trial.until(`tape.changed says that ${what}`, () => changes.find((one) => one.route === route && isIt(one)))
  const ends = (): Promise<TapeStatus> => told('it has ended', ({ state }) => state !== 'writing')
  return {
    route,
    path,
    ends,
    grows: (beyondBytes = SOME_BYTES) => told('it grows', ({ endBytes }) => endBytes > beyondBytes),
    async close() {
      await trial.call('demux.close', { route })
      const last = await ends()
      has('the last event', last, { state: 'closed' })
      return { endBytes: last.endBytes, bytes: readFileSync(path) }
    },
  }
}

export const TAPES: Rules = {
  async 'a tape holds one service, starts with its PAT and PMT, and tells its length'(trial) {
    const service = await receiveService(trial)
    const { programme, trackPid, trackPids, pcrPid } = service
    const tape = await record(trial, service)
    await tape.grows()
    const { endBytes, bytes } = await tape.close()
    const packets = packetsOf(bytes)
    same('endBytes', endBytes, bytes.length)
    same('the first PIDs', packets.slice(0, 2).map(pidOf), [PAT_PID, programme.pmtPid])
    same('the PAT', programmesOf(packets), [programme])
    const strays = pidsOf(packets).filter((pid) => ![PAT_PID, programme.pmtPid, pcrPid, ...trackPids].includes(pid))
    same('the PIDs of other services', strays, [])
    demand(pidsOf(packets).includes(trackPid), 'the first track is missing')
  },

  async 'tape.update finds the PMT on another PID'(trial) {
    const service = await receiveService(trial)
    const tape = await record(trial, service, { pmtPid: UNUSED_PID })
    await (await listen(trial, service.tuner, [service.programme.pmtPid])).more(1)
    await trial.call('tape.update', { route: tape.route, pmtPid: service.programme.pmtPid })
    await tape.grows()
  },

  async 'in a ring the offsets rise, and the file stays its size'(trial) {
    const tape = await record(trial, await receiveService(trial), { ringBytes: SOME_BYTES })
    await tape.grows()
    within('the size of the file', (await tape.close()).bytes.length, PACKET_BYTES, SOME_BYTES)
  },

  async 'a tape copies in what another has kept, and carries on after endBytes'(trial) {
    const service = await receiveService(trial)
    const buffer = await record(trial, service, { ringBytes: 4096 * SOME_BYTES })
    await buffer.grows()
    const tape = await record(trial, service, { keepRoute: buffer.route, keepFromBytes: 0 })
    await tape.grows()
    const [{ bytes, endBytes }, kept] = [await tape.close(), await buffer.close()]
    demand(bytes.subarray(0, SOME_BYTES).equals(kept.bytes.subarray(0, SOME_BYTES)), 'the copy starts differently')
    const sequel = await record(trial, service, { path: tape.path, endBytes })
    await sequel.grows(endBytes)
    demand((await sequel.close()).bytes.subarray(0, endBytes).equals(bytes), 'carrying on changed what was there')
  },

  async 'a tape leaves the reserve alone, and ends in no-space'(trial) {
    const tape = await record(trial, await receiveService(trial), { reserveBytes: 2 ** 50 })
    has('the last event', await tape.ends(), { state: 'no-space' })
  },

  async 'a tape whose folder is gone ends in disk-removed'(trial) {
    const tape = await record(trial, await receiveService(trial), { path: join(trial.freshPath(), 'absent') })
    has('the last event', await tape.ends(), { state: 'disk-removed' })
  },
}
