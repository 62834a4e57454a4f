import { ALL_PIDS, DELIVERY_SYSTEMS } from '../../../protocol/drivers.ts'
import { listen, lock, presentTuners, reaches, receivers, tune } from '../reception.ts'
import { has, same, skip, within, type Rules } from '../rule.ts'
import { Wire, request } from '../wire.ts'

/** Half-way to the next channel of an 8 MHz raster, where no carrier is. */
const OFF_CHANNEL_HZ = 4_000_000
/** A transponder is wide enough to be pulled in from there. */
const OFF_TRANSPONDER_HZ = 200_000_000

export const TUNERS: Rules = {
  async 'each tuner locks, says so with the tag of its tune, and delivers'(trial) {
    const changes = trial.gather('tuner.changed')
    for (const receiver of await receivers(trial)) {
      const { tuner, tag } = await lock(trial, receiver)
      const event = await trial.until(`tuner.changed tells of the lock of tuner ${tuner}`, () =>
        changes.find((status) => status.tuner === tuner && status.state === 'locked'),
      )
      has('the event', event, { tag })
      has('the status', await trial.call('tuner.status', { tuner }), { tuner, tag })
      await (await listen(trial, tuner, [ALL_PIDS])).more(10)
    }
  },

  async 'strength and quality are from 0 to 100'(trial) {
    const { strength, quality, lockTimeMs } = await reaches(trial, (await lock(trial)).tuner, 'locked')
    within('strength', strength, 0, 100)
    within('quality', quality, 0, 100)
    within('lockTimeMs', lockTimeMs, 0, 2 * trial.subject.patienceMs)
  },

  async 'a released tuner is idle'(trial) {
    const { tuner } = await lock(trial)
    await trial.call('tuner.release', { tuner })
    has('the status', await trial.call('tuner.status', { tuner }), { state: 'idle', strength: 0, lockTimeMs: 0 })
  },

  async 'a search of an empty frequency ends in no-signal'(trial) {
    const { tuner, tuning } = await lock(trial)
    const changes = trial.gather('tuner.changed')
    const frequencyHz = tuning.frequencyHz + (tuning.frequencyHz > 3e9 ? OFF_TRANSPONDER_HZ : OFF_CHANNEL_HZ)
    const tag = await tune(trial, tuner, { ...tuning, frequencyHz })
    const end = await trial.until('tuner.changed tells of the end of the search', () =>
      changes.find((status) => status.tag === tag && status.state !== 'searching'),
    )
    has('the event', end, { tuner, state: 'no-signal', lockTimeMs: 0 })
  },

  async 'a delivery system that a tuner does not list is unsupported'(trial) {
    const misfits = presentTuners(trial).flatMap((tuner) =>
      DELIVERY_SYSTEMS.filter((system) => !trial.hardware.tuners[tuner]?.deliverySystems.includes(system)).map(
        (deliverySystem) => ({ tuner, deliverySystem, frequencyHz: 474_000_000 }),
      ),
    )
    if (!misfits.length) skip('the tuners list every system')
    for (const misfit of misfits) await trial.refuses('tuner.tune', misfit, 'unsupported')
  },

  async 'a wrong tuning is invalid, and leaves the tuner as it was'(trial) {
    const { tuner, tuning, tag } = await lock(trial)
    const wrongs = [{ frequencyHz: -1 }, { deliverySystem: 'pal' }, { modulation: 'qam7' }, { diseqc: [0xe0] }]
    for (const wrong of wrongs) await trial.refuses('tuner.tune', { tuner, ...tuning, ...wrong }, 'invalidArgument')
    has('the status', await trial.call('tuner.status', { tuner }), { tag })
  },

  async 'a tuner belongs to the daemon, and outlasts the connection that tuned it'(trial) {
    const { tuner, tuning } = await lock(trial)
    const wire = new Wire(trial)
    wire.socket.end(Buffer.concat([wire.hello(), request(1, 'tuner.tune', { tuner, ...tuning, tag: 7 })]))
    await wire.closed('the last reply')
    has('the status', await reaches(trial, tuner, 'locked'), { tag: 7 })
  },

  async 'a connection that wants no events gets none'(trial) {
    const wire = new Wire(trial)
    await wire.exchange(1, wire.hello())
    await lock(trial)
    const kinds = (await wire.exchange(2, request(1, 'power.status'))).map(([kind]) => kind)
    same('the kinds of frame', kinds, [1, 1])
  },
}
