import t from 'tap'
import { projectPath } from '../../../runtime/host/paths.ts'
import { startProxy, type Bend } from './proxy.ts'
import { verdicts } from './verdicts.ts'

/** A swallowed message is only missed after this long. */
const PATIENCE_MS = 5000
const swallow = () => null
const set = (changes: object) => (fields: object) => ({ ...fields, ...changes })

/** Wherever the blocks are cut. */
function loseEveryFifthPacket() {
  let offset = 0
  return (block: Buffer) => Buffer.from(block.filter(() => Math.floor(offset++ / 188) % 5 !== 4))
}

/** The whole part of the first rule is tried, and these rules alone must break. */
const BENDS: [what: string, bend: Bend, ...broken: string[]][] = [
  ['no notFound', { errorCodes: { 4: 7 } }, '3.4'],
  ['events with a stale tag', { events: { 'tuner.changed': set({ tag: 0 }) } }, '4.1', '4.4'],
  ['a release that does nothing', { calls: { 'tuner.release': swallow } }, '4.3'],
  ['a lock on nothing', { events: { 'tuner.changed': set({ state: 'locked' }) } }, '4.4'],
  ['events for all', { calls: { hello: set({ events: true }) } }, '4.8'],
  [
    'no PID filter',
    {
      calls: { 'demux.open': (route) => (String(route.pids).startsWith('0,') ? { ...route, pids: [0x2000] } : route) },
    },
    '5.1',
  ],
  ['lost packets', { packets: loseEveryFifthPacket() }, '5.2', '5.3'],
  [
    'a tape that miscounts',
    {
      events: {
        'tape.changed': (tape) => (tape.state === 'closed' ? { ...tape, endBytes: Number(tape.endBytes) - 188 } : tape),
      },
    },
    '6.1',
    '6.4',
  ],
  ['a tape that ignores its reserve', { calls: { 'demux.open': set({ reserveBytes: 0 }) } }, '6.5'],
  ['a ring that grows', { calls: { 'demux.open': set({ ringBytes: 0 }) } }, '6.3'],
  ['a player that is not extended', { calls: { 'player.extend': swallow } }, '7.1'],
  [
    'offsets of 32 bits',
    { calls: { 'player.seek': (seek) => ({ ...seek, offset: Number(seek.offset) >>> 0 }) } },
    '7.2',
  ],
  ['a slot that is never routed', { calls: { 'ci.route': swallow } }, '8.1'],
  ['a deaf slot', { events: { 'ci.received': swallow } }, '8.3'],
  ['a decoder that will not pause', { calls: { 'decoder.pause': set({ paused: false }) } }, '9.5'],
  ['a decoder that will not stop', { calls: { 'decoder.stop': swallow } }, '9.1', '9.6'],
  ['a plane that will not move', { calls: { 'plane.set': set({ x: 0 }) } }, '10.4'],
  ['a plane that will not blank', { calls: { 'plane.set': set({ blank: false }) } }, '10.5'],
  ['no mute', { calls: { 'audio.set': set({ muted: false }) } }, '11.2'],
  [
    'a panel that stays on',
    { calls: { 'power.enter': (enter) => (enter.mode === 'standby' ? { mode: 'on' } : enter) } },
    '12.1',
    '12.2',
  ],
  ['keys that are never pressed', { events: { 'input.key': set({ isDown: false }) } }, '13.1'],
]

t.jobs = 4
for (const [what, bend, ...broken] of BENDS)
  void t.test(`${what}: ${broken.join(' and ')}`, async (t) => {
    const found = await verdicts(await startProxy(t, bend), broken[0]?.split('.', 1) ?? [], PATIENCE_MS)
    t.same(found.broken, broken, found.reasons.join('; '))
  })

void t.test('a daemon that takes any token breaks rule 1.3', async (t) => {
  const bend: Bend = {}
  const { address, daemon } = await startProxy(t, bend, { drivers: { transport: 'tcp' } })
  bend.calls = { hello: set({ token: daemon.address.token }) }
  t.match((await verdicts({ address: { ...address, token: 'any' } }, ['1.3'])).reasons, [/^1\.3 .* with a wrong token/])
})

void t.test('a tuner that is not a fake is tried on the frequency given, and skipped without one', async (t) => {
  const proxy = await startProxy(t, { calls: { 'tuner.plug': set({ tuner: 99 }) } })
  t.match((await verdicts(proxy, ['4.1'])).reasons, [/give --frequency/])
  const { tuning } = await proxy.transmit({ path: projectPath('dist/demo/474.ts') })
  t.same((await verdicts({ ...proxy, tuning }, ['4', '5', '6'])).reasons, [])
})
