import { ALL_PIDS } from '../../../protocol/drivers.ts'
import { listen, lock, openRoute, receivers } from '../reception.ts'
import { demand, has, same, skip, within, type Rules } from '../rule.ts'
import { PROGRAMME } from '../stream.ts'
import { freshNumber } from '../trial.ts'
import { decodes, look, play, seesPicture, startDecoder } from '../viewing.ts'

const decoder = 0
const PICTURE = { width: 480, height: 576 }

export const DECODERS: Rules = {
  async 'each decoder starts waiting, with its tag, and has no streams once stopped'(trial) {
    for (let decoder = 0; decoder < trial.hardware.decoders; decoder++) {
      const tag = freshNumber()
      const status = await startDecoder(trial, { decoder, tag, audio: undefined })
      has('the status', status, { decoder, tag, video: 'waiting', audio: 'none', pictures: 0 })
      await trial.call('decoder.stop', { decoder })
      has('the status once stopped', await trial.call('decoder.status', { decoder }), { video: 'none', audio: 'none' })
    }
  },

  async 'picture and sound are decoded, and decoder.changed says so'(trial) {
    const [tag, changes] = [freshNumber(), trial.gather('decoder.changed')]
    await play(trial, { tag })
    const event = await trial.until('decoder.changed says that both play', () =>
      changes.find(({ video, audio }) => video === 'playing' && audio === 'playing'),
    )
    has('the event', event, { decoder, tag, ...PICTURE })
    const { pts } = await decodes(trial, 'pictures follow', ({ pictures }) => pictures > 2)
    within('pts', pts ?? NaN, 0, 2 ** 33 - 1)
  },

  async 'decoder.update adds sound without restarting the picture'(trial) {
    const tag = freshNumber()
    await play(trial, { tag, audio: undefined })
    const before = await decodes(trial, 'pictures follow', ({ pictures }) => pictures > 2)
    const after = await trial.call('decoder.update', { decoder, ...PROGRAMME })
    has('the status', after, { tag })
    demand(after.pictures >= before.pictures, 'the count of pictures started again')
    await decodes(trial, 'the sound plays', ({ audio }) => audio === 'playing')
  },

  async 'an unknown codec is unsupported, and the other stream plays'(trial) {
    await play(trial, { audio: { ...PROGRAMME.audio, codec: 'unheard-of' } })
    await decodes(trial, 'the sound is unsupported', ({ audio }) => audio === 'unsupported')
  },

  async 'a paused decoder stands still until it is let go'(trial) {
    await play(trial)
    await trial.call('decoder.pause', { decoder })
    const { pictures } = await trial.call('decoder.status', { decoder })
    // Nothing is to happen, so there is nothing to wait for but the time of several pictures.
    const end = performance.now() + 400
    const later = await decodes(trial, 'some time has passed', () => performance.now() > end)
    within('the pictures while paused', later.pictures - pictures, 0, 1)
    await trial.call('decoder.pause', { decoder, paused: false })
    await decodes(trial, 'pictures follow', (status) => status.pictures > later.pictures + 1)
  },

  async 'once decoder.stop has answered, the picture is gone'(trial) {
    await play(trial)
    await seesPicture(trial)
    await trial.call('decoder.stop', { decoder })
    same('what is lit', (await look(trial)).lit(), undefined)
  },

  async "a tuner's programme is decoded, with a standby route beside it"(trial) {
    const fake = (await receivers(trial)).find(({ isFake }) => isFake)
    const { tuner } = await lock(trial, fake ?? skip('what a real multiplex carries is not known'))
    await openRoute(trial, { tuner, pids: [ALL_PIDS], sink: 'standby', videoPid: PROGRAMME.video.pid })
    await (await listen(trial, tuner, [PROGRAMME.video.pid])).more(1)
    await startDecoder(trial)
    await openRoute(trial, { tuner, pids: [ALL_PIDS], sink: 'decoder', decoder })
    has('the status', await decodes(trial, 'pictures follow', ({ pictures }) => pictures > 1), PICTURE)
  },
}
