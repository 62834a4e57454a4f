// A TV that runs a script as its receiver, and senders that speak to it message by message.

import { writeFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import type { Test } from 'tap'
import { startTv } from '../../../runtime/bench/index.ts'
import { MEDIA_NAMESPACE } from '../../../runtime/protocol/cast.ts'
import type { CastMediaStatus } from '../../../runtime/protocol/cast-media.ts'
import { until } from '../../fixtures/until.ts'
import { startSite } from '../../host/media/site.ts'

const { Client } = createRequire(import.meta.url)('castv2')
const CONNECTION = 'urn:x-cast:com.google.cast.tp.connection'
const RECEIVER = 'urn:x-cast:com.google.cast.receiver'
export const OWN = 'urn:x-cast:example.chat'
const APP_ID = 'ABCD1234'

type Heard = ReturnType<typeof JSON.parse>

/** `film.mp4` lasts a minute, `advert.mp4` twenty seconds and `short.mp4` one. */
export async function startStage(t: Test) {
  const site = await startSite()
  t.teardown(() => site.stop())
  site.ffmpeg(
    '-f lavfi -i color=red:160x90:25:60 -f lavfi -i sine=r=48000:d=60 -c:v libx264 -preset ultrafast -g 25 -c:a aac film.mp4',
  )
  site.ffmpeg('-i film.mp4 -t 20 -c copy advert.mp4')
  site.ffmpeg('-i film.mp4 -t 1 -c copy short.mp4')
  await writeFile(`${site.folder}/film.vtt`, 'WEBVTT\n\n00:00.000 --> 01:00.000\nThe tide is out\n')
  const tv = await startTv({ cast: true })
  t.teardown(() => tv.stop())
  await tv.tune((await tv.scan())[0].number)

  async function connect(test: Test) {
    const client = new Client()
    const heard: Heard[] = []
    const own: (string | Buffer)[] = []
    let destination = 'receiver-0'
    let lastId = 0
    client.on('error', () => {})
    client.on('message', (_: string, __: string, namespace: string, data: string) =>
      namespace === OWN ? own.push(data) : heard.push(JSON.parse(data)),
    )
    await new Promise((resolve) => client.connect({ host: '127.0.0.1', port: tv.ports.cast }, resolve))
    const vanish = () => void (client.socket && client.close())
    const beat = setInterval(() => client.socket && ping(), 2000)
    test.teardown(() => (clearInterval(beat), vanish()))
    const send = (namespace: string, data: string | Buffer, to = destination) =>
      client.send('sender-0', to, namespace, data)
    const ping = () => send('urn:x-cast:com.google.cast.tp.heartbeat', '{"type":"PING"}', 'receiver-0')
    function ask(message: object, namespace = MEDIA_NAMESPACE): Promise<Heard> {
      const requestId = ++lastId
      send(namespace, JSON.stringify({ ...message, requestId }), namespace === RECEIVER ? 'receiver-0' : destination)
      return until(`request ${requestId} is answered`, () => heard.find((each) => each.requestId === requestId))
    }
    const broadcasts = (): CastMediaStatus[] =>
      heard.filter(({ type, requestId }) => type === 'MEDIA_STATUS' && !requestId).map(({ status }) => status[0])
    send(CONNECTION, '{"type":"CONNECT"}')
    return {
      heard,
      own,
      send,
      ask,
      vanish,
      broadcasts,
      async status(message: object = { type: 'GET_STATUS' }): Promise<CastMediaStatus> {
        const answer = await ask(message)
        if (!answer.status) throw new Error(JSON.stringify(answer))
        return answer.status[0]
      },
      /** Waits for the latest broadcast to pass the test. */
      hears: (what: string, passes: (status: CastMediaStatus) => unknown) =>
        until(what, () => broadcasts().slice(-1).find(passes)) as Promise<CastMediaStatus>,
      async launch(fields = {}) {
        const answer = await ask({ type: 'LAUNCH', appId: APP_ID, ...fields }, RECEIVER)
        destination = answer.status?.applications[0].transportId ?? destination
        if (answer.status) send(CONNECTION, '{"type":"CONNECT"}')
        return answer
      },
    }
  }

  return {
    tv,
    site,
    connect,
    film: (name: string, fields = {}) => ({ contentId: site.url(name), contentType: 'video/mp4', ...fields }),
    /** Runs a receiver until the test ends. `setUp` has `receiver`, `media`, `player` and `CastError`. */
    async receive(test: Test, setUp = '', options = '') {
      const exit = tv.exec(
        `import { CastError, CastReceiver } from 'yagi:cast'
        import { onKey, render, Text } from 'yagi:ui'
        const receiver = new CastReceiver({ appId: '${APP_ID}', namespaces: ['${OWN}'], ${options} })
        const { media, player } = receiver
        onKey((key) => { if (key === 'ColorF0Red') close() })
        setInterval(() => {}, 1000)
        ${setUp}
        await receiver.start()
        render(<Text>Ready for senders</Text>)`,
        { grant: 'tv', hosts: [new URL(site.url('')).host] },
      )
      test.teardown(async () => {
        await tv.remote.press('ColorF0Red')
        const { error } = await exit
        if (error) throw new Error(error)
      })
      await Promise.race([
        until('the receiver is ready', async () => (await tv.screen.text()).includes('Ready for senders')),
        exit.then(({ error }) => error && Promise.reject(new Error(error))),
      ])
    },
  }
}
