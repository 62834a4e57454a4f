import t from 'tap'
import { startTv } from '../../../runtime/bench/index.ts'
import { matchPicture } from '../../fixtures/pictures.ts'
import { untilShown } from '../../fixtures/screen.ts'
import { until } from '../../fixtures/until.ts'

const app = (theme: string) => `
  import { render, onKey, Button, Card, FocusGroup, List, ListItem, Page, ThemeProvider, useTheme } from 'yagi:ui'
  const card = (at) => <Card title={'Film ' + at} subtitle="A subtitle that is too long for its card" badge="New" progress={0.4} />
  const item = (at) => <ListItem icon="tv" title={'Channel ' + at} value="On" trailingIcon="chevronRight" />
  const Widgets = () => (
    <Page title="Widgets" gap={24}>
      <List direction="row" count={10000} index={9000} itemSize={272} gap={24} renderItem={card} />
      <FocusGroup direction="row" gap={16}><Button label="Play" icon="play" /><Button label="Off" disabled /></FocusGroup>
      <List count={10000} index={9999} height={220} itemSize={useTheme().sizes.item} renderItem={item} autoFocus />
    </Page>
  )
  onKey((key) => key === 'GoBack' && close())
  render(<ThemeProvider ${theme}><Widgets /></ThemeProvider>)`

const THEMES = { usual: '', mirrored: 'largeText highContrast dir="rtl"' }

const tv = await startTv()
t.teardown(() => tv.stop())
await tv.scan()

for (const [name, theme] of Object.entries(THEMES)) {
  await t.test(`the widgets are painted and focused far into long lists, in the ${name} theme`, async (t) => {
    const ended = tv.exec(app(theme))
    await untilShown(tv, 'Widgets')
    t.same(await tv.screen.focus(), ['Channel 9999, On'])
    await matchPicture(t, await tv.screen.capture(), `widgets-${name}`)
    for (const key of ['ArrowDown', 'ArrowUp']) await tv.remote.press(key)
    await until('the focus has moved up', async () => (await tv.screen.focus()).join() === 'Channel 9998, On')
    await tv.remote.press('GoBack')
    t.match(await ended, { exitCode: 0 })
  })
}
