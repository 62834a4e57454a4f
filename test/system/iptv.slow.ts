import { once } from 'node:events'
import { createReadStream, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'

t.setTimeout(5 * 60_000)

const GUIDE = `<tv><channel id="x"><display-name>Web One</display-name></channel>
<programme start="20400101200000 +0100" channel="x"><title>Lighthouses</title></programme></tv>`

t.test("a playlist's channels are listed, have a guide, play, and outlast a failed refresh", async (t) => {
  t.setTimeout(5 * 60_000)
  const folder = t.testdir({ 'guide.xml.gz': gzipSync(GUIDE) })
  const [playlist, guide, dataDir] = ['list.m3u', 'guide.xml.gz', 'data'].map((name) => join(folder, name))
  const server = createServer((_, response) => createReadStream(projectPath('dist/demo/474.ts')).pipe(response))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => void server.close())
  const entry = (name: string, number: number, port: number) =>
    `#EXTINF:-1 tvg-chno=${number},${name}\nhttp://127.0.0.1:${port}/live.ts\n`
  const first = entry('Web One', 501, (server.address() as AddressInfo).port)
  writeFileSync(playlist, first)

  let tv = await startTv({ playlist, guide, dataDir })
  t.teardown(() => tv.stop())
  const scanned = async () => (await tv.scan()).map(({ name }) => name).filter((name) => name.startsWith('Web'))
  t.same(await scanned(), ['Web One'])
  t.match(await tv.call('programs.search', { text: 'lighthouses', fromMs: 0 }), [{ channel: { number: '501' } }])
  await tv.tune(501)

  writeFileSync(playlist, first + entry('Web Page', 502, tv.ports.page))
  t.same(await scanned(), ['Web One', 'Web Page'])
  await t.rejects(tv.tune(502), "a stream is never fetched from the TV's own port")

  await tv.stop()
  writeFileSync(playlist, '<html>Try later</html>')
  tv = await startTv({ dataDir })
  t.same(await scanned(), ['Web One', 'Web Page'])
  await tv.launch('settings', 'iptv')
  t.match((await tv.screen.text()).join(' '), /Not loaded/)

  await tv.call('iptv.setSources', { playlist: '', guide: '' })
  await tv.call('inputs.sync', { app: 'iptv' })
  t.same(await scanned(), [])
})
