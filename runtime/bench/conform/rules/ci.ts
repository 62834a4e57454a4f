import { ALL_PIDS, type SlotStatus } from '../../../protocol/drivers.ts'
import { listen, lock } from '../reception.ts'
import { has, skip, type Rules } from '../rule.ts'
import type { Trial } from '../trial.ts'

const slot = 0
// EN 50221 §7.2.6 and §8.4.1: a module first opens the resource manager, and answers its profile enquiry.
const OPEN_SESSION_REQUEST = '910400010041'
const OPEN_SESSION_RESPONSE = '920700000100410001'
const PROFILE_ENQUIRY = '900200019f801000'
const PROFILE_REPLY = '900200019f8011'

function status(trial: Trial): Promise<SlotStatus> {
  return trial.hardware.slots ? trial.call('ci.status', { slot }) : skip('the board has no CI slot')
}

async function needModule(trial: Trial): Promise<void> {
  if ((await status(trial)).state === 'empty') {
    if ((await trial.outcome('cam.insert', { slot })) !== 'success') skip('there is no module in slot 0')
    trial.callAtEnd('cam.remove', { slot })
  }
  await trial.until('the slot is ready', async () => (await status(trial)).state === 'ready')
}

export const CI: Rules = {
  async 'a slot is put in the path of a tuner, passes its stream on, and is taken out'(trial) {
    const before = await status(trial)
    const { tuner } = await lock(trial)
    trial.callAtEnd('ci.route', { slot })
    await trial.call('ci.route', { slot, tuner })
    has('the status', await status(trial), { slot, tuner })
    await (await listen(trial, tuner, [ALL_PIDS])).more(10)
    await trial.until('the slot counts packets', async () => (await status(trial)).packets > before.packets)
    await trial.call('ci.route', { slot })
    has('the status once taken out', await status(trial), { tuner: null })
  },

  async 'an empty slot is busy to ci.send'(trial) {
    if ((await status(trial)).state !== 'empty') skip('there is a module in slot 0')
    await trial.refuses('ci.send', { slot, spdu: PROFILE_ENQUIRY }, 'busy')
  },

  async 'after a reset the module is ready again, and SPDUs pass both ways'(trial) {
    await needModule(trial)
    const [changes, received] = [trial.gather('ci.changed'), trial.gather('ci.received')]
    const hears = (start: string): Promise<boolean> =>
      trial.until(`ci.received brings ${start}`, () =>
        received.some((event) => event.slot === slot && event.spdu.toLowerCase().startsWith(start)),
      )
    trial.link.on('ci.changed', (change) => change.slot === slot && change.state !== 'ready' && received.splice(0))
    await trial.call('ci.reset', { slot })
    await trial.until('ci.changed says inserted, and then ready', () =>
      /inserted.*ready$/.test(changes.flatMap((change) => (change.slot === slot ? change.state : [])).join()),
    )
    await hears(OPEN_SESSION_REQUEST)
    await trial.refuses('ci.send', { slot, spdu: 'not hex' }, 'invalidArgument')
    for (const spdu of [OPEN_SESSION_RESPONSE, PROFILE_ENQUIRY]) await trial.call('ci.send', { slot, spdu })
    await hears(PROFILE_REPLY)
  },
}
