import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import t from 'tap'
import { DAEMON_PATH } from '../../runtime/host/paths.ts'
import { CONTRACT_VERSION, DELIVERY_SYSTEMS, DRIVER_ERRORS } from '../../runtime/protocol/drivers.ts'
import { BOARD, startRig } from './rig.ts'

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8')
const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1] ?? '').sort()

const protocol = read('runtime/protocol/drivers.ts')
const methods = found(protocol, /^ {2}'?([\w.]+)'?\(params/gm)
const events = found(protocol, /^ {2}'(\w+\.\w+)':/gm)
const sources = readdirSync(new URL('../../drivers', import.meta.url), { recursive: true, encoding: 'utf8' })
  .filter((name) => /\.[ch]$/.test(name))
  .map((name) => read(`drivers/${name}`))
  .join('\n')

await t.test('the daemon and the protocol have the same methods, events and errors', async (t) => {
  const tables = found(sources, /const Method \w+\[\] = (\{.*?\});/gs).join()
  t.same(found(tables, /"([\w.]+)"/g), methods)
  t.same(found(sources, /rpc_notify\(\w+, "([\w.]+)"/g), events)
  const declared = Object.entries(DRIVER_ERRORS).map(
    ([name, code]) => `${name.replace(/[A-Z]/g, '_$&').toUpperCase()} = ${code}`,
  )
  t.same(found(sources, /\bERROR_(\w+ = \d+)/g), declared.sort())
})

await t.test('the manual has a row for every method, event and error, and names every field', async (t) => {
  const manual = read('docs/drivers.md')
  const rows = manual.split('\n').filter((line) => line.startsWith('|'))
  const heads = rows.map((row) => row.split('|', 3).join())
  const messages = [...methods, ...events, ...Object.keys(DRIVER_ERRORS)]
  t.same(
    messages.filter((name) => !heads.some((head) => head.includes(`\`${name}\``))),
    [],
  )
  const fields = found(protocol.slice(protocol.indexOf('export interface')).replace(/\/\*\*.*\*\//g, ''), /(\w+)\??: /g)
  t.same(
    fields.filter((name) => name !== 'params' && !new RegExp(`\\b${name}\\b`).test(manual)),
    [],
  )
  const described = found(rows.join('\n'), /^\| `([a-z]+\.\w+)`/gm)
  t.same(
    described.filter((name) => !messages.includes(name)),
    [],
    'and no message that is gone',
  )
})

await t.test('every method is served, and survives having no arguments', async (t) => {
  const { link } = await startRig(t, { secondDisplay: { name: 'Monitor', width: 32, height: 18 } })
  const answered = []
  for (const method of methods) {
    const code = await link.call(method as 'ui.commit', {}).then(
      () => 0,
      (error: { code: number }) => error.code,
    )
    if (!code) answered.push(method)
    else t.equal(code, DRIVER_ERRORS.invalidArgument, method)
  }
  t.same(answered, [
    'audio.set',
    'monitor.start',
    'power.status',
    'screen.capture',
    'secondDisplay.capture',
    'secondDisplay.commit',
    'secondDisplay.plug',
    'secondDisplay.status',
    'tuner.plug',
    'tuner.setFault',
    'ui.commit',
  ])
})

await t.test('the handshake describes the board', async (t) => {
  const deliverySystems = [...DELIVERY_SYSTEMS]
  const { link } = await startRig(t, { tuners: [{ deliverySystems, lockTimeMs: 0 }] })
  t.same(await link.hardware, {
    version: CONTRACT_VERSION,
    maxFrameBytes: 1 << 20,
    capabilities: ['air', 'capture', 'decode', 'monitor'],
    tuners: [{ deliverySystems, isPresent: true }],
    decoders: BOARD.decoders,
    slots: BOARD.slots,
    display: BOARD.display,
  })
})

await t.test('wrong arguments end the daemon with one line', async (t) => {
  for (const [option, cause] of [
    ['--decoders=0', '--decoders takes a number'],
    ['--fake-tuner=dvb-x', 'dvb-x is not a delivery system'],
    ['--fake-display=Monitor:9999x720', '--fake-display takes NAME:WIDTHxHEIGHT'],
    ['--listen=tcp:0', 'TCP needs a secret'],
  ] as const) {
    const { status, stderr } = spawnSync(DAEMON_PATH, [option], { encoding: 'utf8', env: {} })
    t.equal(status, 2)
    t.match(stderr, new RegExp(`^yagi-drivers: ${cause}.*\n$`))
  }
})
