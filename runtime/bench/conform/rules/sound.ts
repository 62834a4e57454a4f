import { skip, type Rules } from '../rule.ts'
import type { Trial } from '../trial.ts'
import { play } from '../viewing.ts'

/** Enough blocks in a row that a rest in the tune is not taken for silence. */
const SILENT_BLOCKS = 10

/** Sound plays, is silenced by these settings, and comes back without them. */
async function silences(trial: Trial, settings: { volume?: number; muted?: boolean; decoder?: number }): Promise<void> {
  trial.needs('monitor')
  const loud = { volume: 100, muted: false, decoder: 0 }
  const blocks = trial.gather('monitor.sound')
  const isHeard = (): boolean => blocks.splice(0).some(({ pcm }) => pcm.some(Boolean))
  trial.callAtEnd('audio.set', loud)
  await trial.call('audio.set', loud)
  await trial.call('monitor.start', {})
  await play(trial)
  await trial.until('there is sound', isHeard)
  await trial.call('audio.set', settings)
  await trial.until('there is silence', () => blocks.length >= SILENT_BLOCKS && !isHeard())
  await trial.call('audio.set', loud)
  await trial.until('there is sound again', isHeard)
}

export const SOUND: Rules = {
  async 'a volume over 100, or a decoder that is not there, is refused'(trial) {
    await trial.refuses('audio.set', { volume: 101 }, 'invalidArgument')
    await trial.refuses('audio.set', { decoder: trial.hardware.decoders }, 'notFound')
  },

  'mute silences the sound': (trial) => silences(trial, { muted: true }),

  'a volume of 0 silences the sound': (trial) => silences(trial, { volume: 0 }),

  'only the chosen decoder is heard': (trial) =>
    trial.hardware.decoders > 1 ? silences(trial, { decoder: 1 }) : skip('the board has one decoder'),
}
