import t from 'tap'
import { ApplicationTables } from '../../../runtime/host/parser/application-tables.ts'
import type { Ait } from '../../../runtime/protocol/data.ts'
import type { Track } from '../../../runtime/protocol/tables.ts'
import { multiplex, service, video } from '../harness/air.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const signalling = (pid: number): Track => ({ pid, kind: 'data', streamType: 0x05 })
const carrying = (...pids: number[]) =>
  multiplex(1, [service(1, 'One', { tracks: [video(101), ...pids.map(signalling)] }), service(2, 'Two')])

function ait(pid: number, names: string[], fields: Partial<Ait> = {}): Ait {
  const applications = names.map((text, applicationId) => {
    return {
      organisationId: text.length,
      applicationId,
      controlCode: 1,
      names: [{ text }],
      path: 'a.html',
      transports: [],
    }
  })
  const transports = [{ protocol: 3, label: 1, urls: [{ base: 'http://tv.example/', extensions: [] }] }]
  const section = { version: 0, section: 0, lastSection: 0 }
  return { type: 'ait', pid, applicationType: 16, isTest: false, transports, applications, ...section, ...fields }
}

await t.test("a channel's applications are those last received on the PIDs of its PMT", async (t) => {
  const tv = await FakeTv.watching()
  let tables = new ApplicationTables()
  const list = async (name: string) => tv.viewer.call('channels.applications', { channel: (await tv.channel(name)).id })
  async function receive(pids: number[], ...aits: Ait[]) {
    for (const section of aits) tables.take(section)
    tv.tell('parser.applications', { route: 0, services: tables.changes(carrying(...pids)) })
    return (await list('One')).map(({ name }) => name)
  }

  await receive([50, 51], ait(50, ['Red']), ait(52, ['Stray']), ait(51, ['Trial'], { isTest: true }))
  const red = { organisationId: 3, applicationId: 0, type: 16, controlCode: 1, name: 'Red' }
  t.same(await list('One'), [{ ...red, url: 'http://tv.example/a.html' }])
  t.same(await list('Two'), [])
  t.same(tables.changes(carrying(50, 51)), [], 'nothing is told twice')
  t.same(await receive([50, 51], ait(50, ['Java'], { applicationType: 1 })), ['Red', 'Java'], 'types share a PID')

  tables = new ApplicationTables()
  t.same(await receive([50, 51], ait(51, ['News'])), ['Red', 'Java', 'News'], 'tuning again forgets nothing')
  t.same(await receive([50, 51], ait(51, ['Red'], { version: 3 })), ['Red', 'Java'], 'one on two PIDs is listed once')
  await receive([50, 51], ait(51, ['News'], { version: 4 }))
  t.same(await receive([50, 51], ait(51, [], { version: 5 })), ['Red', 'Java'], 'an empty AIT withdraws')
  t.same(await receive([51]), [], 'so does a PMT without the PID')
  t.equal((await receive([51], ait(51, Array<string>(99).fill('Many'), { version: 6 }))).length, 64)
})
