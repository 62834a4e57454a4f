import { same, skip, type Rules } from '../rule.ts'

/** KEY_F24, which no remote control has. */
const code = 194

export const INPUT: Rules = {
  async 'a press and a release are one input.key each, however long the key is held'(trial) {
    const keys = trial.gather('input.key')
    const press = await trial.outcome('input.set', { code })
    if (press === 'unknownMethod') skip('without input.set, only a person can press a key')
    same('input.set', press, 'success')
    for (const isDown of [true, false]) await trial.call('input.set', { code, isDown })
    const changes = (): boolean[] => keys.filter((key) => key.code === code).map(({ isDown }) => isDown)
    await trial.until('input.key tells of the release', () => changes().includes(false))
    same('isDown of each event', changes(), [true, false])
  },
}
