import { execFileSync, spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { packed } from '../fixtures/broadcast-apps.ts'
import { capture, needsCaptures } from '../fixtures/captures.ts'
import { yagi } from '../fixtures/cli.ts'
import { scratchFile, scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

t.setTimeout(600_000)

const needsTshark = { skip: !!spawnSync('tshark', ['--version']).error && 'tshark is not installed' }
const PADDING = createHash('shake256', { outputLength: 20_000 }).digest('base64')
const zip = await packed(`import { render, Text } from 'yagi:ui'
  globalThis.padding = '${PADDING}'
  const [source] = await navigator.tv.getSources()
  render(<Text>{'Red has ' + (await source.getChannels()).length}</Text>)`)
const app = scratchFile('red.zip', zip)

const folder = scratchFolder()
let made = 0

async function broadcast(...options: string[]) {
  const out = join(folder, `${++made}.ts`)
  return { out, ...(await yagi('app', 'broadcast', app, '-o', out, ...options)) }
}

const inspect = async (path: string) => JSON.parse((await yagi('inspect', '--json', path)).stdout)

/** The distinct rows of these fields. */
function decoded(path: string, filter: string, ...fields: string[]) {
  const checks = ['-o', 'mpeg_sect.verify_crc:TRUE', '-o', 'mpeg_dsmcc.verify_crc:TRUE']
  const args = ['-n', '-r', path, ...checks, '-Y', filter, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])]
  const rows = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' }).split('\n').filter(Boolean)
  return [...new Set(rows)].map((row) => row.split('\t'))
}

await t.test('Wireshark reads the AIT and the carousel as they were asked for', needsTshark, async (t) => {
  const ids = ['--organisation-id', '70000', '--application-id', '9']
  const { out } = await broadcast(
    ...ids,
    '--control',
    'present',
    '--priority',
    '200',
    '--unbound',
    '--table-version',
    '3',
  )
  const fields = ['version', 'app.org_id', 'app.app_id', 'app.ctrl_code', 'descr.app.prio', 'descr.app.svc_bound_flag']
  const entries = decoded(out, 'dvb_ait', ...fields.map((field) => `dvb_ait.${field}`))
  t.same(entries.flat().map(Number), [3, 70000, 9, 2, 200, 0])
  const [[size]] = decoded(out, 'mpeg_dsmcc.dii.module_size', 'mpeg_dsmcc.dii.module_size')
  const blocks = decoded(out, 'mpeg_dsmcc.ddb.block_num', 'mpeg_dsmcc.ddb.block_num')
  t.ok(Number(size) > zip.length)
  t.equal(blocks.length, Math.ceil(Number(size) / 4066))
  t.same(decoded(out, '_ws.malformed || _ws.expert.severity >= warning', 'frame.number'), [])

  const web = await broadcast('--url', 'https://apps.example/red/1.zip')
  const place = ['dvb_ait.descr.trpt_proto.url_base', 'dvb_ait.descr.sim_app_loc.initial_path']
  t.same(decoded(web.out, 'dvb_ait', ...place), [['https://apps.example/', 'red/1.zip']])
})

for (const name of ['dvb-uk-bbc-news-subtitles', 'dvb-t-france-arte-hd', 'hevc-uhd-partial-mux'])
  await t.test(`an app put into ${name} harms nothing, and runs`, needsCaptures, async (t) => {
    const { out, stderr } = await broadcast('--into', capture(name))
    t.equal(stderr, '')
    const [before, after] = [await inspect(capture(name)), await inspect(out)]
    t.same(
      [after.errors.crcErrors, after.errors.continuityErrors],
      [before.errors.crcErrors, before.errors.continuityErrors],
    )
    t.equal(after.applications.length, before.applications.length + 1)
    const sha256 = createHash('sha256').update(zip).digest('hex')
    t.match(
      after.carousel.find(({ path }) => path === '/app1.zip'),
      { sha256 },
    )
    if (!needsTshark.skip) t.same(decoded(out, 'dvb_ait.app_type == 0x5947', 'dvb_ait.descr.app_name.name'), [['Red']])

    const tv = await startTv({ captures: [out] })
    t.teardown(() => tv.stop())
    const { length } = await tv.scan()
    const { pid } = after.applications.find((one) => one.name === 'Red')
    const { serviceId } = after.services.find(({ tracks }) => tracks.some((track) => track.pid === pid))
    const channel = (await tv.call('channels.list', {})).find((one) => one.serviceId === serviceId)
    await tv.call('sessions.tune', { channel: channel.id })
    t.ok(await until('it runs', async () => (await tv.screen.text()).includes(`Red has ${length}`)))
  })

await t.test('what cannot carry the app is named, and nothing is written', async (t) => {
  const { out: carrying } = await broadcast()
  const cases: [string[], RegExp][] = [
    [['--into', app], /holds no service/],
    [['--into', `${app}.none`], /red\.zip\.none/],
    [['--into', carrying], /already carries a Yagi app/],
    [['--into', carrying, '--service', '7'], /no service 7; choose from 1/],
    [['--url', 'file:///red.zip'], /http or https/],
    [['--priority', '256'], /from 0 to 255/],
  ]
  for (const [options, message] of cases) {
    const { out, code, stderr } = await broadcast(...options)
    t.match(stderr, message)
    t.same([code === 0, existsSync(out)], [false, false])
  }
})
