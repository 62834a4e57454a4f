import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { inNamespace, plugInPhone } from '../fixtures/lan.ts'
import { untilShown } from '../fixtures/screen.ts'

const APP = `
  import { getMediaRouter } from 'yagi:media'
  import { render, Text } from 'yagi:ui'
  const router = getMediaRouter()
  const next = (type, isAwaited = () => true) =>
    new Promise((resolve) => router.addEventListener(type, ({ route }) => isAwaited(route) && resolve(route)))
  const [added, removed] = [next('routeadded'), next('routeremoved')]
  const renamed = next('routechanged', ({ name }) => name === 'Study')
  await router.search(['remote-playback'])
  await router.select(await added)
  render(<Text>{'On ' + router.selectedRoute.name}</Text>)
  await renamed
  render(<Text>{'On ' + router.selectedRoute.name}</Text>)
  await Promise.all([removed, next('routeunselected')])
  console.log(router.routes.length, router.selectedRoute)
  close()`

await inNamespace(t, () =>
  t.test('an app finds another TV by mDNS, selects it, and hears that it is renamed and gone', async (t) => {
    await plugInPhone(t)
    const [den, hall] = await Promise.all([1, 2].map(() => startTv({ cast: { address: '0.0.0.0', port: 0 } })))
    t.teardown(() => Promise.all([den.stop(), hall.stop()]))
    await den.call('cast.setSettings', { name: 'Den' })
    const running = hall.exec(APP, { grant: 'tv' })
    await Promise.race([running, untilShown(hall, 'On Den')])
    await den.call('cast.setSettings', { name: 'Study' })
    await Promise.race([running, untilShown(hall, 'On Study')])
    await den.stop()
    t.has(await running, { exitCode: 0, output: ['0 null'] })
  }),
)
