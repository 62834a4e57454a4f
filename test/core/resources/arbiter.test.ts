import { deepStrictEqual, equal, ok } from 'node:assert/strict'
import fc from 'fast-check'
import t from 'tap'
import { Port } from '../../../runtime/core/port.ts'
import { Arbiter, type Lease } from '../../../runtime/core/resources/arbiter.ts'
import type { Claim } from '../../../runtime/core/resources/claim.ts'
import type { Grant } from '../../../runtime/core/resources/pool.ts'
import type { ToCore } from '../../../runtime/protocol/core.ts'
import type { DeliverySystem, Tuning } from '../../../runtime/protocol/drivers.ts'
import { DEFAULT_PRIORITIES, DEFAULT_SHARING, type Sharing, type Use } from '../../../runtime/protocol/resources.ts'

const T: DeliverySystem[] = ['dvb-t']
const C: DeliverySystem[] = ['dvb-c']
const BOTH = [...T, ...C]
const at = (megahertz: number, deliverySystem: DeliverySystem = 'dvb-t'): Tuning => ({
  deliverySystem,
  frequencyHz: megahertz * 1e6,
})

/** An arbiter, and what its calls have done to the tuners. */
function board(tuners: DeliverySystem[][], sharing: Partial<Sharing> = {}) {
  const tuned = new Map<number, number>()
  const port = new Port((message) => {
    if (!('method' in message)) return
    const { tuner, frequencyHz } = message.params as { tuner: number; frequencyHz: number }
    if (message.method === 'tuner.tune') tuned.set(tuner, frequencyHz)
    if (message.method === 'tuner.release') tuned.delete(tuner)
  })
  const hardware = { tuners: tuners.map((deliverySystems) => ({ deliverySystems })), decoders: 3, slots: 1 }
  const arbiter = new Arbiter(port, hardware, { ...DEFAULT_SHARING, ...sharing })
  const deliver = (message: ToCore | { type: 'wake' }, afterMs = 0) =>
    port.deliver({ monotonicMs: port.monotonicMs + afterMs, wallMs: 0, message })
  const lost: Use[] = []
  const claim = (use: Use): Claim => ({ use, onLost: () => lost.push(use) })
  return {
    arbiter,
    tuned,
    lost,
    claim,
    take: (use: Use, tuning: Tuning) => arbiter.acquire(tuning, claim(use)),
    /** A wake fires one timer, and each tuner may have one. */
    pass: (durationMs: number) => tuners.forEach((_, index) => deliver({ type: 'wake' }, index ? 0 : durationMs)),
    plug(tuner: number, isPresent: boolean) {
      const state = isPresent ? 'idle' : 'absent'
      const data = { tuner, tag: 0, state, strength: 0, quality: 0, lockTimeMs: 0 } as const
      deliver({ type: 'event', name: 'tuner.changed', data })
    },
  }
}

t.test('a tuner is shared, else free, else idle, else taken from the lowest', async (t) => {
  const { take, lost } = board([T, T, T])
  take('scan', at(474))
  t.equal(take('prediction', at(474))?.receiver.tuner, 0, 'shared')
  take('live', at(482))?.release()
  t.equal(take('background', at(490))?.receiver.tuner, 2, 'free')
  t.same([take('live', at(498))?.receiver.tuner, lost], [1, []], 'idle')
  t.same([take('live', at(506))?.receiver.tuner, lost], [2, ['background']], 'ranked by its highest holder')
  t.same([take('live', at(514))?.receiver.tuner, lost], [0, ['background', 'scan', 'prediction']])
  t.notOk(take('live', at(522)), 'equals keep theirs')
})

t.test('the least capable tuner that will do is taken first', async (t) => {
  const { take } = board([BOTH, T])
  t.same([take('live', at(474))?.receiver.tuner, take('live', at(306, 'dvb-c'))?.receiver.tuner], [1, 0])
})

t.test("the board's table decides who wins", async (t) => {
  const { take, lost } = board([T], { priorities: { ...DEFAULT_PRIORITIES, live: 70 } })
  take('recording', at(474))
  t.ok(take('live', at(482)))
  t.notOk(take('recording', at(474)))
  t.same(lost, ['recording'])
})

t.test('room for sessions is counted across sources, and by the quality of the decoders', async (t) => {
  const { arbiter, take, claim } = board([BOTH, T, T], { decoderQualities: ['uhd', 'hd', 'sd'] })
  const counts = () => (['uhd', 'hd', 'sd', 'record'] as const).map((q) => arbiter.countAdditional('dvb-t', q))
  take('background', at(474))
  t.same(counts(), [1, 2, 3, 3])
  arbiter.decoders.acquire(claim('live'))
  t.same(counts(), [0, 1, 2, 3])
  take('live', at(306, 'dvb-c'))
  take('recording', at(482))
  t.same(
    [counts(), arbiter.countAdditional('dvb-c', 'sd'), arbiter.countAdditional('atsc', 'sd')],
    [[0, 1, 1, 1], 0, 0],
  )
})

t.test('a CI slot grants up to its capacity, and its lowest holders lose when that falls', async (t) => {
  const { arbiter, claim, lost } = board([])
  const [slot] = arbiter.slots
  t.notOk(slot.acquire(claim('recording')))
  slot.setCapacity(2)
  t.same(
    (['live', 'recording', 'live'] as const).map((use) => !!slot.acquire(claim(use))),
    [true, true, false],
  )
  slot.setCapacity(1)
  t.same([lost, slot.within({ use: 'live' })], [['live'], []])
})

const use = fc.constantFrom(...(Object.keys(DEFAULT_PRIORITIES) as Use[]))
const tuning = fc.constantFrom(at(474), at(482), at(490), at(498), at(306, 'dvb-c'), at(314, 'dvb-c'))
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ is: fc.constant('tuner' as const), use, tuning, retries: fc.boolean() }) },
  { weight: 4, arbitrary: fc.record({ is: fc.constantFrom('decoder', 'slot'), use, preferred: fc.nat(3) }) },
  { weight: 3, arbitrary: fc.record({ is: fc.constant('release' as const), which: fc.nat() }) },
  fc.record({ is: fc.constant('plug' as const), tuner: fc.nat(2), isPresent: fc.boolean() }),
  fc.record({ is: fc.constant('capacity' as const), capacity: fc.nat(3) }),
  fc.record({ is: fc.constant('pass' as const), durationMs: fc.nat(90_000) }),
)

t.test('no order of requests, releases, pre-emptions and plugs leaks a resource or grants one twice', async (t) => {
  const systems = [BOTH, T, C]
  const property = fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
    const { arbiter, tuned, plug, pass, take } = board(systems)
    const pools = { decoder: arbiter.decoders, slot: arbiter.slots[0] }
    const capacities = { decoder: 3, slot: 0 }
    const present = [true, true, true]
    const leases = new Map<Lease, { use: Use; tuning: Tuning }>()
    const grants = new Map<Grant, { use: Use; is: keyof typeof pools }>()
    /** Those that are over too, as releasing one of them must change nothing. */
    const given: (Lease | Grant)[] = []
    let taker = Infinity

    function ask<Held extends Lease | Grant, Note extends { use: Use }>(
      held: Map<Held, Note>,
      note: Note,
      acquire: (claim: Claim) => Held | undefined,
      afterLoss?: () => void,
    ): Held | undefined {
      const outer = taker
      taker = DEFAULT_PRIORITIES[note.use]
      const got: Held | undefined = acquire({
        use: note.use,
        onLost() {
          ok(got && held.delete(got), 'only a holder is told, and once')
          ok(DEFAULT_PRIORITIES[note.use] < taker, 'it loses only to a higher priority')
          afterLoss?.()
        },
      })
      taker = outer
      if (got) given.push(got)
      if (got) held.set(got, note)
      return got
    }

    function askTuner(use: Use, tuning: Tuning, retries: boolean): void {
      const again = retries ? () => askTuner(use, tuning, false) : undefined
      if (ask(leases, { use, tuning }, (claim) => arbiter.acquire(tuning, claim), again) || !retries) return
      for (const [tuner, able] of systems.entries())
        if (present[tuner] && able.includes(tuning.deliverySystem))
          ok(isHeldFrom(tuner, use), 'it is refused only if every tuner is held by its equal or better')
    }

    const isHeldFrom = (tuner: number, use: Use) =>
      [...leases].some(
        ([{ receiver }, note]) => receiver.tuner === tuner && DEFAULT_PRIORITIES[note.use] >= DEFAULT_PRIORITIES[use],
      )

    function release(held: Lease | Grant | undefined): void {
      held?.release()
      if (held && 'unit' in held) grants.delete(held)
      else if (held) leases.delete(held)
    }

    function check(): void {
      for (const [{ receiver }, { tuning }] of leases) {
        ok(present[receiver.tuner] && systems[receiver.tuner].includes(tuning.deliverySystem))
        equal(tuned.get(receiver.tuner), tuning.frequencyHz, "the tuner is on every holder's multiplex")
      }
      for (const is of ['decoder', 'slot'] as const) {
        const units = [...grants].filter(([, note]) => note.is === is).map(([{ unit }]) => unit)
        ok(new Set(units).size === units.length && units.length <= capacities[is])
      }
      const room = [0, 1].filter((tuner) => present[tuner] && !isHeldFrom(tuner, 'live'))
      equal(arbiter.countAdditional('dvb-t', 'record'), room.length)
    }

    for (const next of steps) {
      if (next.is === 'tuner') askTuner(next.use, next.tuning, next.retries)
      else if (next.is === 'release') release(given[next.which % given.length])
      else if (next.is === 'plug') plug(next.tuner, (present[next.tuner] = next.isPresent))
      else if (next.is === 'capacity') pools.slot.setCapacity((capacities.slot = next.capacity))
      else if (next.is === 'pass') pass(next.durationMs)
      else ask(grants, next, (claim) => pools[next.is].acquire(claim, next.preferred))
      check()
    }

    given.forEach(release)
    pass(60_000)
    deepStrictEqual([...tuned], [], 'every tuner is released in the end')
    for (const is of ['decoder', 'slot'] as const) equal(pools[is].within({ use: 'prediction' }).length, capacities[is])
    systems.forEach((_, tuner) => plug(tuner, true))
    ok([at(474), at(482), at(306, 'dvb-c')].every((tuning) => take('prediction', tuning)))
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 4, numRuns: 400 }))
})
