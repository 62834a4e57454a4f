import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import t from 'tap'
import { createMultiplex, type Multiplex, type MultiplexOptions } from '../../../runtime/bench/index.ts'
import { placeProgrammes, withOverrun } from '../../../runtime/bench/on-air/listings.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'

interface Probed {
  program_id: number
  tags: { service_name: string }
  streams: { codec_name: string; nb_read_frames: string; tags?: { language: string } }[]
}

const path = join(scratchFolder(), 'built.ts')
const skip = spawnSync('ffprobe', ['-version']).error && 'ffprobe is not installed'
const NEWS = { number: 1, name: 'News', programmes: [{ title: 'Bulletin', durationMs: 60_000 }] }

/** A line for each service, as ffprobe finds it when it decodes every frame. */
function probe(multiplex: Multiplex) {
  multiplex.save(path)
  const { stdout, stderr } = spawnSync(
    'ffprobe',
    ['-v', 'error', '-count_frames', '-show_programs', '-of', 'json', path],
    { encoding: 'utf8' },
  )
  const { programs } = JSON.parse(stdout) as { programs: Probed[] }
  const services = programs.map(({ program_id, tags, streams }) =>
    [
      program_id,
      tags.service_name,
      ...streams.map((one) => `${one.codec_name}/${one.tags?.language ?? one.nb_read_frames}`),
    ].join(' '),
  )
  return { services, stderr }
}

t.test('ffprobe decodes a built multiplex without complaint, before and after each change', { skip }, async (t) => {
  const multiplex = createMultiplex({
    services: [NEWS, { number: 700, name: 'Café', video: null, audio: [{ codec: 'mp2', language: 'fra' }] }],
  })
  const radio = '700 Café mp2/fra'
  t.same(probe(multiplex), { services: ['1 News h264/48 aac/eng', radio], stderr: '' })
  await multiplex.change(1, {
    name: 'News HD',
    video: 'hevc',
    audio: [{ codec: 'ac3' }, { codec: 'latm', language: 'deu' }],
  })
  await multiplex.overrun(1, 'Bulletin', 60_000)
  await multiplex.rate(1, 'Bulletin', 12)
  await multiplex.alert({ title: 'Flood', text: 'Leave now.' })
  t.same(probe(multiplex), { services: ['1 News HD hevc/48 ac3/eng aac_latm/deu', radio], stderr: '' })
  await multiplex.change(700, { isScrambled: true })
  const { services, stderr } = probe(multiplex)
  t.equal(services[0], '1 News HD hevc/48 ac3/eng aac_latm/deu')
  t.match(stderr, /\[mp[23]/, 'scrambled sound cannot be decoded')
})

t.test('an overrun puts off later programmes only as far as it must', async (t) => {
  const hour = { durationMs: 3_600_000 }
  const listed = placeProgrammes(
    [
      { title: 'A', ...hour },
      { title: 'B', ...hour },
      { title: 'C', startMs: 9_000_000, ...hour },
    ],
    0,
    1,
  )
  t.same(
    withOverrun(listed, listed[0]!, 600_000).map(({ startMs, durationMs }) => [startMs, durationMs]),
    [
      [0, 4_200_000],
      [4_200_000, 3_600_000],
      [9_000_000, 3_600_000],
    ],
  )
})

t.test('a mistake is named', async (t) => {
  const refused: [unknown, string][] = [
    [undefined, 'multiplex must be an object'],
    [{ services: [] }, 'multiplex.services must be a list of 1 to 16'],
    [{ services: [{ number: 1 }] }, 'multiplex.services.0.name is missing'],
    [{ services: [{ ...NEWS, scrambled: true }] }, 'multiplex.services.0.scrambled is not an option'],
    [{ services: [{ ...NEWS, video: 'av1' }] }, 'video must be h264, or hevc, or mpeg2'],
    [{ services: [{ ...NEWS, video: null, audio: [] }] }, 'Service 1 needs video or audio'],
    [{ services: [NEWS, NEWS] }, 'Two services have the number 1'],
  ]
  for (const [options, message] of refused) t.throws(() => createMultiplex(options as MultiplexOptions), { message })
  const multiplex = createMultiplex({ services: [NEWS] })
  await t.rejects(multiplex.change(2, {}), /no service with the number 2/)
  await t.rejects(multiplex.overrun(1, 'Film', 1000), /no programme called "Film"/)
  await t.rejects(multiplex.overrun(1, 'Bulletin', -1000), /from a second to a day/)
  await t.rejects(multiplex.rate(1, 'Bulletin', 3), /from 4 to 18/)
  await t.rejects(multiplex.alert({ title: '地震', text: '' }), /alert.title must be in Latin-1/)
})
