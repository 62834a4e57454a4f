import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { startTv } from '../../../runtime/bench/index.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
import { untilShown } from '../../fixtures/screen.ts'
import { startSite } from '../../host/media/site.ts'
import { connectSender, film } from './castv2.ts'

await t.test("npm's castv2-client connects, launches, loads, seeks, queues and stops", async (t) => {
  const site = await startSite()
  t.teardown(() => site.stop())
  symlinkSync(projectPath('dist/demo/474.ts'), join(site.folder, 'film.ts'))
  const tv = await startTv({ cast: true })
  await tv.scan()
  const sender = await connectSender(tv)
  t.teardown(() => (sender.vanish(), tv.stop()))
  const url = site.url('film.ts')

  const remote = await sender.launch()
  t.match(await remote.ask('load', film(url), {}), { playerState: 'PAUSED', media: { contentId: url } })
  await untilShown(tv, 'Tides')
  t.ok((await remote.ask('seek', 4)).currentTime > 2)
  await remote.ask('queueInsert', [{ media: film(url, 'Meadows') }], {})
  t.match(await remote.ask('queueUpdate', undefined, { jump: 1 }), { media: { metadata: { title: 'Meadows' } } })
  await remote.hears('PLAYING')
  t.match(await remote.ask('stop'), { playerState: 'IDLE', idleReason: 'CANCELLED' })
  t.same(await sender.ask('stop', remote.application), [])
})
