import { createCanvas, loadImage } from '@napi-rs/canvas'
import t from 'tap'
import type { DriverEvents } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import { startRig } from './rig.ts'
import { audio, colourName, encode, startViewer, video } from './viewer.ts'

const RED = 'color=red:s=160x90:r=25'
const TONE = 'aevalsrc=sin(2*PI*1000*t)/2|sin(2*PI*1000*t)/2:s=48000'
const TONE_PEAK = 16384

const rig = await startRig(t)
const { link, call, transmit } = rig
const { status, change, play, look } = await startViewer(rig)
const pictures: DriverEvents['monitor.picture'][] = []
const sounds: { timeUs: number; levels: number[] }[] = []
link.on('monitor.picture', (picture) => pictures.push({ ...picture, jpeg: Buffer.from(picture.jpeg) }))
link.on('monitor.sound', ({ timeUs, pcm }) =>
  sounds.push({ timeUs, levels: [...new Int16Array(Uint8Array.from(pcm).buffer)].map(Math.abs) }),
)
await call('monitor.start', {})

/** Waits for sound, from now on, whose peak is within a tenth of that level. */
function hear(peak: number) {
  sounds.length = 0
  return until(`the sound peaks at ${peak}`, () =>
    sounds.some(({ levels }) => levels.length > 500 && Math.abs(Math.max(...levels) - peak) <= peak / 10),
  )
}

async function colourOf(jpeg: Uint8Array): Promise<string> {
  const context = createCanvas(1, 1).getContext('2d')
  context.drawImage(await loadImage(jpeg), -80, -45)
  return colourName(context.getImageData(0, 0, 1, 1).data)
}

for (const [codec, options] of [
  ['mpeg2video', '-bf 2'],
  ['h264', '-c:v libx264'],
  ['hevc', '-c:v libx265 -x265-params log-level=none:pools=none'],
] as const)
  await t.test(`${codec} is decoded, and goes on from the still into motion`, async (t) => {
    t.has(await play(encode([RED], options), { video: video(codec) }), { width: 160, height: 90, deinterlaced: false })
    t.equal((await look()).colour(), 'red')
    t.ok(await status('pictures follow', ({ pictures }) => pictures > 6))
  })

for (const [codec, options] of [
  ['mp2', '-c:a mp2 -ar 44100'],
  ['aac', '-c:a aac'],
  ['aac_latm', '-c:a aac -mpegts_flags latm'],
  ['ac3', '-c:a ac3'],
  ['eac3', '-c:a eac3'],
] as const)
  await t.test(`${codec} is heard at its level`, async (t) => {
    t.has(await play(encode([TONE], options), { audio: audio(codec, 0x100) }), { video: 'none' })
    t.ok(await hear(TONE_PEAK))
  })

await t.test('volume and mute act on the sound', async (t) => {
  await call('audio.set', { volume: 50 })
  t.ok(await hear(TONE_PEAK / 4))
  await call('audio.set', { volume: 100, muted: true })
  sounds.length = 0
  await until('more sound has come', () => sounds.length > 10)
  t.ok(sounds.slice(1).every(({ levels }) => levels.every((level) => level === 0)))
  await call('audio.set', { muted: false })
})

const FLASH = "color=black:s=160x90:r=25,drawbox=c=white:t=fill:enable='between(n,12,16)'"
const BEEP = "aevalsrc='between(t,0.48,0.68)*sin(2*PI*1000*t)/2':s=48000"
for (const [name, options, pcrPid] of [
  ['by the PCR', '', 0x100],
  ['without a PCR', '', 0x1fff],
  ['when the timestamps wrap', `-output_ts_offset ${2 ** 33 / 90_000 - 0.5}`, 0x100],
] as const)
  await t.test(`a flash and a beep come together ${name}`, async (t) => {
    await play(encode([FLASH, BEEP], `-bf 2 ${options}`), { video: video(), audio: audio(), pcrPid })
    pictures.length = sounds.length = 0
    const flashesUs: number[] = []
    let lastColour = ''
    // Load can only delay a picture, so one round in step shows that the schedule is right.
    const isInStep = async () => {
      for (const { timeUs, jpeg } of pictures.splice(0)) {
        const colour = await colourOf(jpeg)
        if (colour === 'white' && lastColour === 'black') flashesUs.push(timeUs)
        lastColour = colour
      }
      const onsets = sounds.map(({ levels }) => levels.findIndex((level) => level > TONE_PEAK / 2))
      return sounds.some(({ timeUs }, index) => {
        const onset = onsets[index] ?? -1
        const beepUs = timeUs + (onset / 2 / 48_000) * 1e6
        return (
          onset >= 0 && onsets[index - 1] === -1 && flashesUs.some((flashUs) => Math.abs(flashUs - beepUs) < 30_000)
        )
      })
    }
    t.ok(await until('they are within 30 ms', isInStep))
  })

for (const [codec, options] of [
  ['h264', '-c:v libx264 -x264-params open-gop=1:scenecut=0:b-adapt=0'],
  ['hevc', '-c:v libx265 -x265-params log-level=none:pools=none:open-gop=1:scenecut=0'],
] as const)
  await t.test(`${codec} without an IDR picture plays on across the seam of a loop`, async (t) => {
    await play(encode([FLASH], `${options} -bsf:v noise=drop=lt(n\\,3)`), { video: video(codec) })
    pictures.length = 0
    let seen = ''
    const flashesThrice = async () => {
      for (const { jpeg } of pictures.splice(0)) seen += await colourOf(jpeg)
      return seen.split('blackwhite').length > 3
    }
    t.ok(await until('the flash has come round three times', flashesThrice))
  })

await t.test('no picture of the old channel follows a change', async (t) => {
  const channels = []
  for (const colour of ['lime', 'blue'])
    channels.push({ colour, ...(await transmit(encode([`color=${colour}:s=160x90:r=25`], ''))) })
  for (const { colour, tuning } of [...channels, ...channels]) {
    await change(tuning, { video: video() })
    // Pictures sent after this reply were sent after the change.
    pictures.length = 0
    const seen = new Set([(await look()).colour()])
    await until('the new channel has been seen', () => pictures.length > 3)
    for (const { jpeg } of pictures.splice(0)) seen.add(await colourOf(jpeg))
    seen.delete('black')
    t.same([...seen], [colour])
  }
})
