import { mock } from 'node:test'
import { setImmediate as turn } from 'node:timers/promises'
import t from 'tap'
import { nextChangeMs } from '../../../runtime/bench/demo/carousels.ts'
import { CHANNELS } from '../../../runtime/bench/demo/line-up.ts'
import { programmesOn } from '../../../runtime/bench/demo/schedule.ts'
import { transmit } from '../../../runtime/bench/demo/transmitter.ts'
import { crc32, DAY_MS, PID } from '../../../runtime/bench/generator/index.ts'
import { Emitter } from '../../../runtime/protocol/calls.ts'
import { sectionsOf } from '../generator/packets.ts'

t.test("each channel's programmes fill the day without gap or overlap", async (t) => {
  for (const channel of CHANNELS) {
    const programmes = programmesOn(channel, 20_000)
    t.same(
      [20_000 * DAY_MS, ...programmes.map(({ startMs, durationMs }) => startMs + durationMs)],
      [...programmes.map(({ startMs }) => startMs), 20_001 * DAY_MS],
    )
  }
})

t.test('the guide is sent again as programmes end, until the link closes', async (t) => {
  mock.timers.enable({ apis: ['setTimeout', 'Date'], now: Date.UTC(2030, 0, 1, 23, 50) })
  t.teardown(() => mock.timers.reset())
  const guides: Buffer[][] = []
  const call = async (_: string, { pid, packets }: { pid: number; packets: Uint8Array }) => {
    if (pid === PID.eit) guides.push(sectionsOf(packets, pid))
  }
  const link = Object.assign(new Emitter<{ closed: null }>(), { call })
  const after = async (delayMs: number) => {
    mock.timers.tick(delayMs)
    await turn()
    return guides.splice(0)[0] ?? []
  }
  const tableIds = (sections: Buffer[]) => [...new Set(sections.map((section) => section[0]))].sort()
  const versions = (sections: Buffer[]) => [0x4e, 0x50].map((id) => sections.find((section) => section[0] === id)?.[5])

  transmit(link as unknown as Parameters<typeof transmit>[0])
  t.same(guides, [], 'nothing is built before it returns')
  t.same(tableIds(await after(1)), [0x4e, 0x4f])
  const evening = await after(1000)
  t.same(tableIds(evening), [0x4e, 0x4f, 0x50, 0x51, 0x60, 0x61])
  t.same(evening.filter(crc32), [])
  t.same(await after(nextChangeMs(Date.now()) - Date.now() - 1), [])
  const midnight = await after(1)
  t.ok(versions(midnight).every((version, index) => version && version !== versions(evening)[index]))
  link.emit('closed', null)
  t.same(await after(DAY_MS), [])
})
