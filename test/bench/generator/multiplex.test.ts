import { spawnSync } from 'node:child_process'
import t from 'tap'
import { demoClip } from '../../../runtime/bench/demo/clips.ts'
import { multiplex } from '../../../runtime/bench/generator/index.ts'
import { packetsOf } from './packets.ts'

const CLIPS = [
  ['one.h264', 'tune.aac', 'tune.latm'],
  ['wild.hevc', 'tune.eac3'],
  ['gold.m2v', 'tune.ac3'],
  ['tune.mp2'],
]
const services = CLIPS.map((clips, index) => ({
  serviceId: index + 1,
  name: `Café ${index + 1}`,
  streams: clips.map((name) => ({ clip: demoClip(name) })),
}))
const input = multiplex({ services, durationMs: 1920 })

function run(command: string, options: string) {
  const { stdout, stderr } = spawnSync(command, ['-v', 'warning', '-i', '-', ...options.split(' ')], { input })
  return { stdout: String(stdout), stderr: String(stderr) }
}

t.test('ffprobe finds every name, codec and frame', async (t) => {
  const { programs } = JSON.parse(run('ffprobe', '-count_frames -show_programs -of json').stdout) as {
    programs: { tags: { service_name: string }; streams: { codec_name: string; nb_read_frames: string }[] }[]
  }
  t.same(
    programs.map(({ tags, streams }) => [
      tags.service_name,
      ...streams.map((s) => `${s.codec_name} ${s.nb_read_frames}`),
    ]),
    [
      ['Café 1', 'h264 48', 'aac 90', 'aac_latm 90'],
      ['Café 2', 'hevc 48', 'eac3 60'],
      ['Café 3', 'mpeg2video 48', 'ac3 60'],
      ['Café 4', 'mp2 80'],
    ],
  )
})

t.test('ffmpeg decodes every stream without a warning', async (t) => {
  t.equal(run('ffmpeg', '-map 0 -f null -').stderr, '')
})

t.test('the clock is sent every 40 ms, and the PAT every 100 ms', async (t) => {
  const clocks = packetsOf(input, 0x101).filter((packet) => packet[4] === 183 && packet[5] === 0x10)
  t.same(
    clocks.map((packet) => (packet.readUint32BE(6) * 2) / 90),
    Array.from({ length: 48 }, (_, index) => index * 40),
  )
  t.equal(packetsOf(input, 0).length, 20)
})

t.test('a length that would cut a frame is refused', async (t) => {
  t.throws(() => multiplex({ services, durationMs: 1000 }), /multiple of 960/)
})
