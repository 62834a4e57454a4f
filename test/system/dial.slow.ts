import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t, { type Test } from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { yagi } from '../fixtures/cli.ts'
import { inNamespace, plugInPhone, TV_ADDRESS } from '../fixtures/lan.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

const MAIN = `
import { getLaunchLink, onLifeCycle } from 'yagi:apps'
import { Text, render } from 'yagi:ui'
onLifeCycle((event) => event.type === 'link' && render(<Text>{'again ' + event.link}</Text>))
render(<Text>{'first ' + (await getLaunchLink())}</Text>)
`

interface Response {
  status: number
  headers: Record<string, string>
  xml: Record<string, string>
}

async function startWithQuiz(t: Test, address: string) {
  const folder = scratchFolder()
  const dial = { name: 'Quiz', origins: ['https://*.quiz.example'] }
  writeFileSync(join(folder, 'main.tsx'), MAIN)
  writeFileSync(
    join(folder, 'manifest.json'),
    JSON.stringify({ id: 'quiz', name: 'Quiz', version: '1', main: 'main.tsx', dial }),
  )
  const zip = join(scratchFolder(), 'quiz.zip')
  const [tv] = await Promise.all([
    startTv({ cast: { address, port: 8009 } }),
    yagi('app', 'pack', folder, '--out', zip),
  ])
  t.teardown(() => tv.stop())
  await tv.install(zip)
  const port = await until('DIAL is served', () => tv.ports.dial)
  const shows = (text: string) => until(`"${text}" is shown`, async () => (await tv.screen.text()).includes(text))
  const send = (method: string, path = '', headers = {}) =>
    fetch(`http://127.0.0.1:${port}/apps/Quiz${path}`, { method, headers })
  return { tv, port, shows, send }
}

await inNamespace(t, async () => {
  await t.test('a phone finds a TV, connects to it, and launches and stops an app by DIAL', async (t) => {
    const phone = await plugInPhone(t)
    const { tv, shows } = await startWithQuiz(t, '0.0.0.0')
    const { name } = await tv.call('cast.getSettings', {})
    await phone.call('browse')
    await until('it is found', () => phone.seen.length > 0)
    t.match(phone.seen[0], { name, host: TV_ADDRESS, port: tv.ports.cast })
    t.same(await phone.call('connect', name), { hasStatus: true, manufacturer: 'Yagi' })
    t.equal(await phone.call('name_at', TV_ADDRESS), name)

    const http = (...args: unknown[]) => phone.call<Response>('http', ...args)
    const { LOCATION } = await phone.call<{ LOCATION: string }>('search', 'urn:dial-multiscreen-org:service:dial:1')
    const app = `${(await http('GET', LOCATION)).headers['Application-URL']}Quiz`
    t.match(await http('GET', app), { xml: { name: 'Quiz', state: 'stopped' } })
    t.equal((await http('POST', `${app}zes`)).status, 404)
    t.match(await http('POST', app, 'round=é'), { status: 201, headers: { Location: `${app}/run` } })
    await shows('first round=é')
    t.match(await http('GET', app), { xml: { state: 'running' } })
    await http('POST', app, 'round=2')
    await shows('again round=2')
    t.equal((await http('DELETE', `${app}/run`)).status, 200)
    t.match(await http('GET', app), { xml: { state: 'stopped' } })
    t.equal((await http('DELETE', `${app}/run`)).status, 404)

    await tv.stop()
    await until('it has said goodbye', () => phone.seen.some(({ event }) => event === 'remove'))
  })

  await t.test('a web page needs an origin that the app lists', async (t) => {
    const { send } = await startWithQuiz(t, '127.0.0.1')
    for (const Origin of [
      'http://www.quiz.example',
      'https://www.notquiz.example',
      'https://a.quiz.example.org',
      'null',
    ])
      for (const method of ['GET', 'POST', 'OPTIONS'])
        t.equal((await send(method, '', { Origin })).status, 403, `${method} from ${Origin}`)
    const Origin = 'https://www.quiz.example'
    t.equal((await send('OPTIONS', '/run', { Origin })).headers.get('Access-Control-Allow-Methods'), 'DELETE, OPTIONS')
    const launched = await send('POST', '', { Origin })
    t.same([launched.status, launched.headers.get('Access-Control-Allow-Origin')], [201, Origin])
  })

  await t.test("a guest's launch waits for the viewer", async (t) => {
    const { tv, send, shows } = await startWithQuiz(t, '127.0.0.1')
    await tv.call('cast.setSettings', { guests: 'approval' })
    async function answered(response: Promise<{ status: number }>, isAllowed: boolean): Promise<number> {
      const { guest } = await until('the viewer is asked', () => tv.call('cast.waitingGuest', {}))
      await tv.call('cast.answerGuest', { guest, isAllowed })
      return (await response).status
    }
    t.equal((await send('GET')).status, 200, 'a question after an app needs no approval')
    t.equal(await answered(send('POST'), true), 201)
    await shows('first null')
    await tv.call('cast.forgetSenders', {})
    t.equal(await answered(send('DELETE', '/run'), false), 403)
    t.match(await (await send('GET')).text(), '<state>running</state>')
  })
})
