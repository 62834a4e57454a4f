import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import t from 'tap'
import { parseCam } from '../../../runtime/host/board/cam.ts'
import { DRIVER_ERRORS, type CamSettings } from '../../../runtime/protocol/drivers.ts'
import { capture, needsCaptures } from '../../fixtures/captures.ts'
import { until } from '../../fixtures/until.ts'
import { numbered, numberOf, packet, pidOf, splitPackets, steps } from '../packets.ts'
import { COMMAND, LIST, RESOURCES, startHost } from './host.ts'

const KEY = '0123456789ABCDEFFEDCBA9876543210'
const [POSSIBLE, NO_ENTITLEMENT, TECHNICAL] = [0x01, 0x71, 0x73]
const controlWords = { 1: KEY, 2: KEY, 3: KEY }
const host = await startHost(t)
const { slot, call, insert, select, answer, next, send, states } = host

await t.test('a module introduces itself through the smallest link buffer, in its own slot', async (t) => {
  t.equal(await insert({ caSystemIds: [0x0500, 0x1811], bufferBytes: 16, region: 'FR' }), '05001811')
  t.equal(
    (await next('9f8021')).toString('latin1', 6),
    'Yagi Test CAM; version=1.0; sessions=2; region=FR; pairing=paired',
  )
  t.same(states, ['inserted', 'ready'])
  t.has(await call('ci.status', { slot: 0 }), { state: 'empty' })
  await t.rejects(call('ci.send', { slot: 0, spdu: '95020001' }), { code: DRIVER_ERRORS.busy })
})

await t.test('a CA_PMT longer than one TPDU arrives whole, and so does its reply', async (t) => {
  await insert({ controlWords, bufferBytes: 16 })
  const pids = Array.from({ length: 204 }, (_, index) => 0x100 + index)
  await select(LIST.only, 1, COMMAND.query, { pids })
  const reply = await next('9f8033')
  t.same(
    pids.map((_, index) => reply.readUInt16BE(4 + 3 * index) & 0x1fff),
    pids,
  )
})

await t.test('a reply about one stream, or none, is long enough for Wireshark', async (t) => {
  await insert({ controlWords })
  await select(LIST.only, 1, COMMAND.query, { pids: [0x100] })
  t.equal((await next('9f8033')).toString('hex', 3), '81e10081e10081')
  await select(LIST.only, 1, COMMAND.query, { pids: [] })
  t.equal((await next('9f8033')).toString('hex', 3), '81ffff81ffff81')
})

await t.test('a full module refuses a service, and takes it when another is released', async (t) => {
  await insert({ controlWords, sessions: 1 })
  await select(LIST.only, 1, COMMAND.descramble)
  await select(LIST.add, 3, COMMAND.query)
  await select(LIST.add, 2, COMMAND.descramble)
  await select(LIST.update, 1, COMMAND.release)
  t.same(await answer(), [1, POSSIBLE])
  t.same(await answer(), [3, TECHNICAL])
  t.same(await answer(), [2, TECHNICAL])
  t.same(await answer(), [2, POSSIBLE])
})

await t.test('a new list takes the place of the old', async (t) => {
  await insert({ controlWords })
  await select(LIST.only, 1, COMMAND.descramble)
  await select(LIST.first, 2, COMMAND.descramble)
  await select(LIST.more, 3, COMMAND.descramble)
  await select(LIST.last, 4, COMMAND.mmi)
  await select(LIST.add, 1, COMMAND.descramble)
  await select(LIST.only, 1, COMMAND.descramble)
  for (const expected of [
    [1, POSSIBLE],
    [2, POSSIBLE],
    [3, POSSIBLE],
    [4, NO_ENTITLEMENT],
    [1, TECHNICAL],
    [1, POSSIBLE],
  ])
    t.same(await answer(), expected)
})

await t.test('the answer follows the CA system, and changes unasked with the entitlements', async (t) => {
  await insert()
  await select(LIST.only, 7, COMMAND.query, { descriptors: '09040500e200' })
  t.same(await answer(), [7, NO_ENTITLEMENT])
  await select(LIST.only, 7, COMMAND.descramble, { descriptors: '09040500e2000904ff59e201' })
  t.same(await answer(), [7, POSSIBLE])
  await call('cam.set', { slot, entitlements: [8] })
  t.same(await answer(), [7, NO_ENTITLEMENT])
  await call('cam.set', { slot, entitlements: 'all' })
  t.same(await answer(), [7, POSSIBLE])
})

await t.test('a free preview is announced as it begins and ends', async (t) => {
  await insert({ entitlements: [] })
  await select(LIST.only, 7, COMMAND.descramble, { descriptors: '0904ff59e201' })
  t.same(await answer(), [7, NO_ENTITLEMENT])
  await call('ci.route', { slot, tuner: 0 })
  const { tuning } = await host.transmit(Buffer.concat(numbered(200)))
  await call('tuner.tune', { tuner: 0, ...tuning })
  for (const [flags, enable] of [
    [1, POSSIBLE],
    [0, NO_ENTITLEMENT],
  ] as const) {
    const ecm = packet(0x201, 0, [0, 0x80, 0x70, 35, 1, flags, 16, ...Buffer.from(KEY + KEY, 'hex')])
    await call('air.insert', { ...tuning, pid: 0x201, packets: ecm, periodMs: 20 })
    t.same(await answer(), [7, enable])
  }
})

await t.test('only the right PIN pairs the module, as its menus show', async (t) => {
  await insert({ pairingState: 'unpaired', pin: '2468' })
  const choose = async (item: string) => {
    await next('9f8809')
    await send(RESOURCES.mmi, '9f880b', item)
  }
  const readList = async () => {
    const text = (await next('9f880c')).toString('latin1')
    await send(RESOURCES.mmi, '9f880b', '00')
    return text
  }
  await send(RESOURCES.info, '9f8022')
  for (const [pin, verdict, pairing] of [
    ['1234', 'Wrong PIN', 'unpaired'],
    ['2468', 'PIN accepted', 'paired'],
  ] as const) {
    await choose('02')
    t.same([...(await next('9f8807')).subarray(0, 2)], [0xff, 4], 'blind, of four digits')
    await send(RESOURCES.mmi, '9f8808', `01${Buffer.from(pin).toString('hex')}`)
    t.match(await readList(), verdict)
    await choose('01')
    t.match(await readList(), new RegExp(`Pairing: ${pairing}.*Time: 12:45 UTC`, 's'))
  }
  await choose('00')
  t.same([...(await next('9f8800'))], [0])
})

for (const fault of ['mute', 'slow', 'malformed-transport'] as const)
  await t.test(`a ${fault} module ends in error, and is reset until it works`, async (t) => {
    await insert()
    await call('cam.set', { slot, fault })
    await until('it has failed', () => states.includes('error'))
    await call('cam.set', { slot, fault: 'none' })
    await next('9f8031')
    t.match(states.join(), /^inserted,ready,(error,inserted,)+ready$/)
  })

await t.test('a module pulled out mid-message leaves nothing behind for the next', async (t) => {
  await insert()
  await call('cam.set', { slot, fault: 'pulled' })
  await until('it is out', () => states.includes('empty'))
  await t.rejects(call('cam.set', { slot }), { code: DRIVER_ERRORS.notFound })
  await insert()
  await call('ci.reset', { slot })
  await next('9f8031')
  t.same(states, ['inserted', 'ready', 'inserted', 'ready'])
})

await t.test('clear packets lose nothing while a module fails and is reset', async (t) => {
  await insert({ controlWords })
  await select(LIST.only, 1, COMMAND.descramble)
  await call('ci.route', { slot, tuner: 0 })
  const { packets, take } = await host.listen((await host.transmit(Buffer.concat(numbered(256)))).tuning)
  await until('packets flow', () => packets().length)
  await call('cam.set', { slot, fault: 'malformed-transport' })
  await until('it has been reset', () => states.join().includes('error,inserted'))
  t.same(steps((await take(packets().length + 100)).map(numberOf), 256), [1])
})

await t.test('control words may be written as people copy them', async (t) => {
  t.same(parseCam({ controlWords: { 257: ' 0x01234567 89abCDEF' } }), { controlWords: { 257: '0123456789abCDEF' } })
  t.throws(() => parseCam({ controlWords: { 257: '0123' } }), /controlWords.257 must be 32 hex digits/)
  t.throws(() => parseCam({ controlWord: KEY }), /controlWord is not a setting/)
})

await t.test('bad settings are refused by name, and a log never spoils another file', async (t) => {
  const cases: [CamSettings, RegExp][] = [
    [{ controlWords: { 1: 'abc' } }, /control word must be/],
    [{ controlWords: { 65536: KEY } }, /service id/],
    [{ name: 'a; sessions=9' }, /name must be/],
    [{ caSystemIds: Array<number>(17).fill(1) }, /at most 16/],
  ]
  for (const [settings, message] of cases) await t.rejects(call('cam.insert', { slot, ...settings }), message)
  await t.rejects(call('ci.send', { slot, spdu: '9g' }), /in hex/)
  const path = host.save('notes')
  await t.rejects(call('cam.log', { slot, path }), /give a new file/)
  t.equal(readFileSync(path, 'utf8'), 'notes')
})

for (const [name, key] of [
  ['cissa', KEY],
  ['csa', KEY.slice(0, 16)],
] as const)
  await t.test(`${name}.ts descrambles byte for byte`, needsCaptures, async (t) => {
    const scrambled = splitPackets(readFileSync(capture(`scrambled/${name}`)))
    const pids = [...new Set(scrambled.filter((bytes) => bytes.readUInt8(3) & 0x80).map(pidOf))]
    const clear = splitPackets(readFileSync(capture('scrambled/clear'))).filter((bytes) => pids.includes(pidOf(bytes)))
    await insert({ controlWords: { 257: key } })
    await select(LIST.only, 257, 0, { pids })
    const [, enable] = await answer()
    if (name === 'csa' && enable === TECHNICAL) return t.pass('CSA2', { skip: 'libdvbcsa is not installed' })
    await call('ci.route', { slot, tuner: 0 })
    // A FIFO, as a looped file has its counters and clocks rewritten.
    const path = `${host.folder}/${name}.fifo`
    execFileSync('mkfifo', [path])
    const { take } = await host.listen((await host.transmit({ path })).tuning, { pids })
    await writeFile(path, Buffer.concat(scrambled))
    t.ok(clear.length > 4000)
    t.ok(Buffer.concat(await take(clear.length)).equals(Buffer.concat(clear)))
  })
