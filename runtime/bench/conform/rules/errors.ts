import { DRIVER_ERRORS } from '../../../protocol/drivers.ts'
import { demand, same, type Rules } from '../rule.ts'
import { freshNumber } from '../trial.ts'
import { Wire, codesOf, request } from '../wire.ts'

const NEED_ARGUMENTS = [
  ...['tuner.tune', 'tuner.release', 'tuner.status', 'ci.status', 'ci.route', 'ci.reset', 'ci.send'],
  ...['demux.open', 'demux.setPids', 'demux.close', 'demux.stats', 'tape.update', 'plane.set', 'ui.draw'],
  ...['player.load', 'player.seek', 'player.extend', 'player.status', 'player.unload'],
  ...['decoder.start', 'decoder.update', 'decoder.stop', 'decoder.pause', 'decoder.status'],
  ...['power.enter', 'power.setAlarm', 'power.feedWatchdog'],
]

export const ERRORS: Rules = {
  async 'an unknown method gets its code, a message and no result'(trial) {
    const wire = new Wire(trial)
    const replies = await wire.exchange(2, wire.hello(), request(1, 'tuner.explode'))
    same('the error codes', codesOf(replies), [0, DRIVER_ERRORS.unknownMethod])
    const [, , error, result] = replies[1] ?? []
    demand(typeof error?.message === 'string' && error.message, 'the error has no message')
    same('the result', result, null)
  },

  async 'every method is served, and refuses to go without its arguments'(trial) {
    for (const method of NEED_ARGUMENTS) same(method, await trial.outcome(method, {}), 'invalidArgument')
  },

  async 'an argument of the wrong type or range is invalid'(trial) {
    for (const decoder of [0.5, -1, '0', true, [0]])
      await trial.refuses('decoder.status', { decoder }, 'invalidArgument')
  },

  async 'a device, route or player that is not there is not found'(trial) {
    const { tuners, decoders, slots } = trial.hardware
    await trial.refuses('tuner.status', { tuner: tuners.length }, 'notFound')
    await trial.refuses('decoder.status', { decoder: decoders }, 'notFound')
    await trial.refuses('plane.set', { plane: decoders }, 'notFound')
    await trial.refuses('ci.status', { slot: slots }, 'notFound')
    await trial.refuses('demux.stats', { route: freshNumber() }, 'notFound')
    await trial.refuses('tape.update', { route: freshNumber(), pmtPid: 32 }, 'notFound')
    await trial.refuses('player.status', { player: freshNumber() }, 'notFound')
  },
}
