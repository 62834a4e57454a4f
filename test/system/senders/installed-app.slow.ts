import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import castv2 from 'castv2-client'
import t from 'tap'
import { startTv } from '../../../runtime/bench/index.ts'
import { parseManifest } from '../../../runtime/host/packages/manifest.ts'
import { yagi } from '../../fixtures/cli.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'
import { untilShown } from '../../fixtures/screen.ts'
import { until } from '../../fixtures/until.ts'
import { connectSender } from './castv2.ts'

const MANIFEST = { id: 'club', name: 'Film club', version: '1', main: 'main.tsx', permissions: ['tv'] }
const SOURCE = `
import { CastReceiver } from 'yagi:cast'
import { Label, render } from 'yagi:ui'
render(<Label>Welcome to the club</Label>)
await new CastReceiver({ statusText: 'Members only' }).start()
`

class Club extends castv2.DefaultMediaReceiver {
  static APP_ID = 'C1AB0001'
}

await t.test('a manifest is refused for a Cast app id or a DIAL entry that cannot be', async (t) => {
  const parse = (fields: object) => () => parseManifest(Buffer.from(JSON.stringify({ ...MANIFEST, ...fields })), 'it')
  t.throws(parse({ castAppId: 'club' }), /castAppId must be 8 letters or digits/)
  t.throws(parse({ castAppId: 'cc1ad845' }), /default media receiver/)
  t.throws(parse({ dial: { name: 'Club', origins: ['http://example.org'] } }), /dial.origins.0 must be such as/)
})

await t.test('an installed app is launched from standby for the id in its manifest, again and again', async (t) => {
  const tv = await startTv({ cast: true })
  t.teardown(() => tv.stop())
  await tv.tune((await tv.scan())[0].number)
  const sender = await connectSender(tv)
  t.teardown(sender.vanish)
  await t.rejects(sender.ask('launch', Club), /NOT_FOUND/)

  const folder = scratchFolder()
  writeFileSync(join(folder, 'main.tsx'), SOURCE)
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify({ ...MANIFEST, castAppId: ' c1ab0001 ' }))
  await yagi('app', 'pack', folder, '--out', join(folder, 'app.zip'))
  await tv.install(join(folder, 'app.zip'))
  await tv.remote.press('Power')
  await until('the TV is in standby', async () => (await sender.ask('getStatus')).isStandBy)

  for (const round of ['started', 'resumed']) {
    const club = await sender.ask('launch', Club)
    t.has(club.session, { displayName: 'Film club', statusText: 'Members only' }, round)
    await untilShown(tv, 'Welcome to the club')
    t.same(await sender.ask('stop', club), [])
    await until('the app has left', async () => !(await tv.screen.text()).includes('Welcome to the club'))
    await tv.call('sessions.awaitPicture', { session: 0 })
  }
  for (let round = 0; round < 3; round++) t.same(await sender.ask('stop', (await sender.launch()).application), [])
})
