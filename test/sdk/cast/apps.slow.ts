// What an app adds to the defaults of yagi:cast, on a whole TV.

import t from 'tap'
import { until } from '../../fixtures/until.ts'
import { OWN, startStage } from './stage.ts'

t.setTimeout(10 * 60_000)
const patient = { timeout: 90_000 }
const { site, film, connect, receive } = await startStage(t)
const FILM = JSON.stringify(site.url('film.mp4'))

await t.test('an app checks launches, hears of senders and talks in its own namespace', patient, async (t) => {
  await receive(
    t,
    `receiver.onsenderconnected = ({ sender }) => receiver.send('${OWN}', receiver.capabilities, sender)
    receiver.onsenderdisconnected = ({ reason }) => receiver.send('${OWN}', reason)
    receiver.onmessage = ({ namespace, data, sender }) => receiver.send(namespace, data, sender)`,
    `checkLaunch: async ({ credentials }) => credentials === 'member'`,
  )
  const [one, other] = [await connect(t), await connect(t)]
  const as = (credentials: string) => ({ appParams: { launchCheckerParams: { credentialsData: { credentials } } } })
  t.equal((await one.launch(as('stranger'))).type, 'LAUNCH_ERROR')
  for (const sender of [one, other]) t.equal((await sender.launch(as('member'))).type, 'RECEIVER_STATUS')
  await until('both are greeted', () => one.own.length && other.own.length)
  t.has(JSON.parse(String(one.own[0])), { hasDisplay: true })
  one.send(OWN, 'héllo')
  one.send(OWN, Buffer.from([0, 200, 255]))
  await until('both are echoed', () => one.own.length === 3)
  t.same(one.own.slice(1), ['héllo', Buffer.from([0, 200, 255])])
  one.vanish()
  await until('the other is told', () => other.own.length > 1)
  t.same(other.own.slice(1), ['lost'])
})

await t.test('handlers resolve and refuse, and the status is base, modifier, then interceptor', patient, async (t) => {
  await receive(
    t,
    `media.setHandler('LOAD', async (request, { byDefault }) => {
      if (request.media.entity === 'abroad') throw new CastError('NOT_AVAILABLE_IN_REGION')
      await byDefault({ ...request, media: { ...request.media, contentUrl: ${FILM} } })
      media.modifier = { media: { metadata: { title: 'modified' } }, commands: { SEEK: false, LIKE: true } }
    })
    media.setHandler('PAUSE', () => { throw new Error('Not now') })
    media.interceptor = (status) => {
      status.customData = [media.baseStatus, status].map((step) => step.media.metadata?.title)
      status.media.metadata = { title: 'intercepted' }
    }`,
  )
  const sender = await connect(t)
  await sender.launch()
  const refused = await sender.ask({ type: 'QUEUE_LOAD', items: [{ media: { entity: 'abroad' } }] })
  t.has(refused, { type: 'LOAD_FAILED', reason: 'NOT_AVAILABLE_IN_REGION' })
  const status = await sender.status({ type: 'LOAD', media: { entity: 'tides', metadata: { title: 'base' } } })
  t.same([status.customData, status.media.metadata?.title], [['base', 'modified'], 'intercepted'])
  t.equal(status.supportedMediaCommands & (2 | 16384), 16384)
  t.equal((await sender.ask({ type: 'SEEK', currentTime: 5 })).reason, 'NOT_SUPPORTED')
  t.has(await sender.ask({ type: 'PAUSE' }), { reason: 'APP_ERROR', customData: { message: 'Not now' } })
})

await t.test('senders see and work what the app plays by itself', patient, async (t) => {
  await receive(
    t,
    `receiver.onmessage = () => player.load(${FILM}, { metadata: { id: 'tides', title: 'Tides' } })
    media.setHandler('LOAD', async (request) => {
      await player.load(request.media.contentId)
      media.setDataFromLoad(request)
    })`,
  )
  const sender = await connect(t)
  await sender.launch()
  sender.send(OWN, 'play')
  const status = await sender.hears('it plays', ({ playerState }) => playerState === 'PLAYING')
  t.has(status.media, { contentId: site.url('film.mp4'), metadata: { title: 'Tides' } })
  t.equal((await sender.status({ type: 'PAUSE' })).playerState, 'PAUSED')
  const loaded = await sender.status({ type: 'LOAD', media: film('advert.mp4', { customData: 'mine' }) })
  t.same([loaded.media.customData, Math.round(loaded.media.duration!)], ['mine', 20])
})
