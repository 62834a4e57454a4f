import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { audio, encode } from '../drivers/viewer.ts'
import { until } from '../fixtures/until.ts'
import { refusal, startOutputs } from './display-rig.ts'
import { bootGuest } from './guest.ts'

const RATE = 48_000
const WINDOW_FRAMES = RATE / 20
const TONES = 'aevalsrc=sin(2*PI*1000*t)/2|sin(2*PI*500*t)/4:s=48000'
const guest = await bootGuest({ modules: ['snd-aloop'] })
t.teardown(() => guest.stop())

/** The amplitude of one frequency, as a share of full scale. */
function amplitude(samples: Int16Array, from: number, channel: number, hertz: number) {
  let [real, imaginary] = [0, 0]
  for (let i = 0; i < WINDOW_FRAMES; i++) {
    const level = (samples[(from + i) * 2 + channel] ?? 0) / 32768
    real += level * Math.cos((2 * Math.PI * hertz * i) / RATE)
    imaginary += level * Math.sin((2 * Math.PI * hertz * i) / RATE)
  }
  return (2 * Math.hypot(real, imaginary)) / WINDOW_FRAMES
}

/** Records the loopback's far end until a stretch of it holds both tones, each on its side, at that gain. */
function hear(gain: number) {
  const path = join(guest.shared, 'heard.pcm')
  const isNear = (found: number, wanted: number) => Math.abs(found - wanted * gain) < wanted * gain * 0.05
  return until(`the tones are heard at a gain of ${gain}`, async () => {
    await guest.output(`ffmpeg -v error -y -f alsa -i hw:Loopback,1 -t 1 -f s16le ${path}`)
    const samples = new Int16Array(Uint8Array.from(readFileSync(path)).buffer)
    return Array.from({ length: RATE / WINDOW_FRAMES }, (_, index) => index * WINDOW_FRAMES).some(
      (from) => isNear(amplitude(samples, from, 0, 1000), 0.5) && isNear(amplitude(samples, from, 1, 500), 0.25),
    )
  })
}

await t.test('a programme is heard on an ALSA card', async (t) => {
  const { pid, call, play, log } = await startOutputs(t, guest, 7102, '--alsa hw:Loopback,0,0')
  const status = 'cat /proc/asound/Loopback/pcm0p/sub0/status'
  await play(encode([TONES], '-c:a mp2'), { audio: audio('mp2', 0x100) })
  t.ok(await hear(1), 'at its pitch and level')

  await guest.output(`kill -STOP ${pid}; until ${status} | grep -q XRUN; do sleep 0.1; done; kill -CONT ${pid}`)
  await call('audio.set', { volume: 50 })
  t.ok(await hear(0.25), 'after an underrun, and at the new volume')
  t.match(await refusal(guest, '--alsa hw:Loopback,0,0'), /hw:Loopback,0,0 is busy: stop/)

  await call('decoder.stop', { decoder: 0 })
  t.ok(await until('the card rests', async () => /SETUP/.test(await guest.output(status))))
  t.notMatch(await log(), /warning/)
})

await t.test('a card that is not there is named', async (t) => {
  t.match(await refusal(guest, '--alsa hw:7'), /hw:7 is missing: name one/)
})
