import { createCanvas, loadImage } from '@napi-rs/canvas'
import t from 'tap'
import { MULTIPLEXES } from '../../../runtime/bench/demo/line-up.ts'
import { ATSC_BASE_PID, multipleString } from '../../../runtime/bench/generator/atsc.ts'
import { Packetiser, concat, longSection, sized, uint16, uint32 } from '../../../runtime/bench/generator/index.ts'
import { prepareScript } from '../../../runtime/bench/scripts.ts'
import { startSimulator } from '../../../runtime/bench/simulator.ts'
import { alertPages } from '../../../runtime/host/painter/alert-shapes.ts'
import { until } from '../../fixtures/until.ts'

const TEXT =
  'The National Weather Service has issued a tornado warning for Salt Lake County until 6:45 PM. ' +
  'Move to a basement or an inner room on the lowest floor, and keep away from windows.'
const GREEN_APP = `import { render, Text, View } from 'yagi:ui'
render(<View width="100%" height="100%" background="#00ff00"><Text>A game</Text></View>)`

await t.test('an alert on the air is painted over an app that fills the screen, until Back', async (t) => {
  const { tv, stop } = await startSimulator({ isThrowAway: true, log: t.comment.bind(t) })
  t.teardown(stop)
  await tv.api.call('setup.await', {})
  void tv.run(await prepareScript(GREEN_APP, undefined, { permissions: [], log() {} }))
  await until('the app is seen', async () => (await tv.screenText()).includes('A game'))
  async function colourAt(x: number, y: number) {
    const context = createCanvas(1, 1).getContext('2d')
    context.drawImage(await loadImage(await tv.captureScreen()), -x, -y)
    return Buffer.from(context.getImageData(0, 0, 1, 1).data).toString('hex', 0, 3)
  }

  const text = multipleString(TEXT)
  const body = concat(
    [0, 0, 7],
    Buffer.from('WXR'),
    sized(Buffer.from('TOR')),
    sized(multipleString('Tornado warning')),
    concat([0], uint32(0), uint16(30), uint16(0xfffb)), // No end, and a high priority.
    concat(uint16(0), uint16(0xfc00), uint16(0xfc00), uint16(0)), // No details channel.
    concat(uint16(text.length), text),
    [1, 49, 0x0c, 35, 0, 0xfc, 0],
  )
  const packets = new Packetiser().sections(ATSC_BASE_PID, [longSection(0xd8, 0, body)])
  for (const { frequencyHz } of MULTIPLEXES)
    await tv.drivers.call('air.insert', {
      deliverySystem: 'dvb-t',
      frequencyHz,
      pid: ATSC_BASE_PID,
      packets,
      periodMs: 100,
    })
  await until('the alert is seen', async () => (await tv.screenText()).includes(TEXT))
  t.same(await tv.screenText(), ['A game', 'Tornado warning', TEXT, 'Press Back to dismiss'])
  t.same([await colourAt(640, 40), await colourAt(640, 600)], ['a4111a', '00ff00'])

  await tv.press('GoBack')
  await until('the alert has gone', async () => !(await tv.screenText()).includes(TEXT))
  t.equal(await colourAt(640, 40), '00ff00')

  await until('the volume is seen over the app', async () => {
    await tv.press('AudioVolumeDown')
    return (await tv.screenText()).some((line) => /^Volume \d+$/.test(line))
  })
})

await t.test('a long text is cut into pages, and loses no word', async (t) => {
  const text = Array.from({ length: 600 }, (_, index) => `word${index}`).join(' ')
  const about = { id: '', eventCode: 'CEM', priority: 15, regions: [], channel: null, isDismissible: false }
  const pages = alertPages({ ...about, title: 'Civil emergency', text })
  const lines = pages
    .flat()
    .flatMap((shape) => (shape.kind === 'text' && shape.content === text ? shape.set.lines : []))
  t.equal(lines.join(' ').trim(), text)
  t.ok(pages.flat().every(({ area }) => area.y + area.height < 360))
})
