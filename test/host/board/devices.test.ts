import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { deviceRequests, quietAbsence } from '../../../runtime/host/board/devices.ts'
import { KEY_CODES } from '../../../runtime/host/board/key-codes.ts'
import { meaningOf } from '../../../runtime/host/board/key-map.ts'
import { loadBoard } from '../../../runtime/host/board/profile.ts'
import { REMOTE_KEYS } from '../../../runtime/bench/page/keys.ts'
import { startDaemon } from '../../../runtime/host/drivers/daemon.ts'
import { followRemote } from '../../../runtime/host/drivers/remote.ts'
import { Drivers } from '../../../runtime/host/drivers/supervisor.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
import { startYagi } from '../../fixtures/cli.ts'
import { scratchFile, scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'

const root = (process.env.YAGI_DEVICE_ROOT = scratchFolder())
const desktop = JSON.parse(readFileSync(projectPath('board/profiles/desktop.json'), 'utf8'))
const save = (changes: object) => scratchFile('board.json', JSON.stringify({ ...desktop, ...changes }))
const load = (changes: object) => loadBoard(save(changes))

function makeNode(folder: string, name: string) {
  mkdirSync(join(root, folder), { recursive: true })
  writeFileSync(join(root, folder, name), '')
}

t.test("a profile's devices become the daemon's options", async (t) => {
  const { devices } = load({
    devices: { tuners: [0, ' 1.1'], remote: ' Auto', suspend: true, hardwareDecoding: false },
  })
  t.same(
    deviceRequests(devices).map(({ argument }) => argument),
    ['--linux-tuner=0', '--linux-tuner=1.1', '--evdev=auto', '--linux-power'],
  )
  t.throws(() => load({ devices: { display: 'card0' } }), /devices.display must be auto, or a device's whole path/)
  t.throws(() => load({ devices: { tuners: ['auto', '0'] } }), /devices.tuners must be auto or a list/)
})

t.test('stand-in tuners give way to a real one', async (t) => {
  t.same(
    ['linux', 'rpi4', 'qemu-arm64'].map((name) => loadBoard(name).tuners.length),
    [0, 0, 2],
  )
  makeNode('dev/dvb/adapter3', 'frontend0')
  t.same(
    ['desktop', 'qemu-arm64'].map((name) => loadBoard(name).tuners.length),
    [2, 0],
  )
})

t.test("key codes are the kernel's, and the default map reaches every key of the remote", async (t) => {
  const header = readFileSync('/usr/include/linux/input-event-codes.h', 'utf8')
  const defined = new Map([...header.matchAll(/#define (KEY_\w+)\s+(\w+)/g)].map(([, name, code]) => [name, +code]))
  t.same(
    [...KEY_CODES].filter(([name, code]) => defined.has(name) && defined.get(name) !== code),
    [],
  )
  const meanings = new Set([...KEY_CODES.values()].map((code) => meaningOf(code)))
  t.same(
    REMOTE_KEYS.filter(({ key }) => !meanings.has(key)),
    [],
  )
})

t.test('a key map changes, adds and removes keys, and refuses what it cannot read', async (t) => {
  const { keys } = load({ keys: { ' key_f12': 'power ', '0x2c0': 'e\u0301', 402: null } })
  t.strictSame(
    [88, 704, 402, 403].map((code) => meaningOf(code, keys)),
    ['Power', 'é', undefined, 'ChannelDown'],
  )
  t.throws(() => load({ keys: { KEY_ROUGE: 'Info' } }), /keys.KEY_ROUGE is not a key/)
  t.throws(() => load({ keys: { KEY_RED: 'red key' } }), /keys.KEY_RED must be a UI Events key name/)
  t.throws(() => load({ keys: { KEY_RED: 'Info', 398: 'Guide' } }), /keys must not name a key twice/)
})

t.test('keys reach the TV by name, once each, and are let go when the drivers die', async (t) => {
  const board = load({ keys: { KEY_RED: 'Guide' } })
  const drivers = new Drivers({ board, prepare: async () => {}, log() {} })
  t.teardown(() => drivers.stop())
  const heard: string[] = []
  const note = (way: string) => async (key: string) => void heard.push(`${key} ${way}`)
  followRemote(drivers, board.keys, { keyDown: note('down'), keyUp: note('up') }, t.fail)
  await drivers.start()
  for (const [code, isDown] of [
    [398, true],
    [398, true],
    [398, false],
    [700, true],
    [402, true],
  ] as const)
    await drivers.call('input.set', { code, isDown })
  await until('the last key is down', () => heard.includes('ChannelUp down'))
  process.kill(drivers.pid, 'SIGKILL')
  await until('it is let go', () => heard.includes('ChannelUp up'))
  t.same(heard, ['Guide down', 'Guide up', 'ChannelUp down', 'ChannelUp up'])
})

t.test('a named device that is missing stops the start, and one left to auto is a warning', async (t) => {
  await t.rejects(
    startDaemon(load({ devices: { remote: '/dev/input/event7' } })),
    /The input device \/dev\/input\/event7 is missing: plug/,
  )
  makeNode('dev/input', 'mice')
  await t.rejects(startDaemon(load({ devices: { remote: '/dev/input/mice' } })), /mice is not an input device/)
  const warnings: string[] = []
  const daemon = await startDaemon(load({ devices: { suspend: true, watchdog: 'auto' } }), (text) =>
    warnings.push(text),
  )
  await daemon.stop()
  t.match(warnings, [/^The suspend control \/sys\/power\/state is missing/, /^The watchdog \/dev\/watchdog is missing/])
})

t.test('the doctor tries every device of a board', async (t) => {
  const board = save({ devices: { remote: 'auto', watchdog: '/dev/watchdog1' } })
  const { code, stdout } = await startYagi(['doctor', '--board', board]).ended
  t.match(stdout, /^optional +the remote control \(auto\): The input device .* is missing: plug/m)
  t.match(stdout, /^missing +the watchdog \(\/dev\/watchdog1\): The watchdog .* is missing: load/m)
  t.equal(code, 1)
})

t.test('a CI slot or a decoder that the board lacks is not called fine', async (t) => {
  const requests = deviceRequests({ ca: 'auto', hardwareDecoding: true })
  t.match(requests.map(quietAbsence), [/no \/dev\/dvb\/adapter\*\/ca0/, /decoding is in software/])
  makeNode('dev/dvb/adapter3', 'ca0')
  makeNode('dev', 'video10')
  t.same(requests.map(quietAbsence), [undefined, undefined])
})
