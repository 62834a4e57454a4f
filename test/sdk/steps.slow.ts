import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { yagi } from '../fixtures/cli.ts'
import { matchPicture } from '../fixtures/pictures.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { untilShown } from '../fixtures/screen.ts'
import { choose, pressAll, pressAtRandom, untilFocused } from '../fixtures/steps.ts'

const MAIN = `
import { render, useState } from 'yagi:ui'
import { Dialog, GuidedSteps, Onboarding, PinEntry, radioActions, Step, useSteps } from 'yagi:ui/screens'

const PLANS = ['Basic', 'Family'].map((title) => ({ title, value: title }))
const PAGES = [
  { title: 'Films', description: 'Something for every evening of the week.', icon: 'play' },
  { title: 'Series', icon: 'star' },
]

function Deeper() {
  const steps = useSteps()
  const actions = [
    { title: 'Deeper', hasNext: true, onSelect: () => steps.push(<Deeper />) },
    { title: 'To the first', onSelect: () => steps.popTo() },
    { title: 'Finish', onSelect: steps.finish },
  ]
  return <Step guidance={{ title: 'Depth ' + steps.depth }} actions={actions} />
}

function Account() {
  const steps = useSteps()
  const [form, setForm] = useState({ name: '', secret: '', day: '2032-01-31', plan: 'Basic', news: false, asking: '' })
  const set = (name) => (value) => setForm((form) => ({ ...form, [name]: value }))
  const ask = (what) => () => set('asking')(what)
  const checkPin = async (pin) => {
    if (pin !== '1234') throw new DOMException('No', 'InvalidAccessError')
    ask('')()
  }
  const validate = (name) => (name ? undefined : 'Give a name')
  return (
    <>
      <Step
        guidance={{ breadcrumb: 'Films', title: 'Your account', description: 'Tell us who is watching.', icon: 'card' }}
        actions={[
          { kind: 'info', title: 'Private', description: 'None of this leaves the TV, and all of it can be changed at any time.' },
          { kind: 'editable', title: 'Name', value: form.name, validate, onChange: set('name') },
          { kind: 'password', title: 'Password', value: form.secret, onChange: set('secret') },
          { kind: 'date', title: 'Start', value: form.day, onChange: set('day') },
          { kind: 'menu', title: 'Plan', subActions: radioActions(PLANS, form.plan, set('plan')) },
          { kind: 'checkbox', title: 'News', isChecked: form.news, onChange: set('news') },
        ]}
        buttons={[
          { title: 'Next', onSelect: () => steps.push(<Deeper />) },
          { title: 'Delete', onSelect: ask('dialog') },
        ]}
      />
      {form.asking === 'dialog' && (
        <Dialog title="Delete the account?" message="This cannot be undone." icon="warning" onClose={ask('')}
          buttons={[{ title: 'Keep', onSelect: ask('') }, { title: 'Yes', onSelect: ask('pin') }]} />
      )}
      {form.asking === 'pin' && <PinEntry title="Enter the PIN" onSubmit={checkPin} onCancel={ask('')} />}
    </>
  )
}

function App() {
  const [run, setRun] = useState(0)
  return (
    <Onboarding id="intro" key={run} pages={PAGES}>
      <GuidedSteps onFinish={() => setRun(run + 1)} onCancel={() => {}}><Account /></GuidedSteps>
    </Onboarding>
  )
}
render(<App />)
`

t.setTimeout(300_000)

const folder = scratchFolder()
const zip = join(folder, 'films.zip')
writeFileSync(join(folder, 'main.tsx'), MAIN)
writeFileSync(join(folder, 'manifest.json'), '{"id":"films","name":"Films","version":"1","main":"main.tsx"}')
const [tv] = await Promise.all([startTv(), yagi('app', 'pack', folder, '--out', zip)])
t.teardown(() => tv.stop())
await tv.install(zip)
await tv.launch('films')

async function focusAfter(keys: string): Promise<string[]> {
  await pressAll(tv, keys)
  return tv.screen.focus()
}

t.test('onboarding pages turn both ways, and lead to the app', async (t) => {
  await untilShown(tv, 'Films')
  await matchPicture(t, await tv.screen.capture(), 'steps-onboarding')
  t.same(await focusAfter('ArrowRight'), ['Get started'])
  t.same(await focusAfter('GoBack'), ['Next'])
  t.same(await focusAfter('Enter Enter'), ['Name, Not set'], 'the focus passes over what only informs')
  await matchPicture(t, await tv.screen.capture(), 'steps-actions')
})

t.test('the keyboard edits a text, keeps to its check, and Back changes nothing', async (t) => {
  t.same(await focusAfter('Enter ArrowDown ArrowDown ArrowDown ArrowDown Enter ArrowUp'), ['1'])
  t.same(await focusAfter('ArrowUp ArrowUp ArrowUp Enter ArrowRight Enter 7 GoBack'), ['Name, Not set'])
  const toDone = 'ArrowDown ArrowDown ArrowDown ArrowDown' + ' ArrowRight'.repeat(5)
  t.same(await focusAfter(`Enter ${toDone} Enter`), ['Done'])
  await untilShown(tv, 'Give a name')
  await pressAll(tv, 'A d a x Backspace')
  await matchPicture(t, await tv.screen.capture(), 'steps-keyboard')
  t.same(await focusAfter('Enter'), ['Name, Ada'])

  await pressAll(tv, `ArrowDown Enter Enter 4 2 ${toDone}`)
  t.notMatch((await tv.screen.text()).join('|'), 'a42', 'a password is not shown')
  t.same(await focusAfter('Enter'), ['Password, hidden'])
  await untilShown(tv, '•••')
})

t.test('a date, a sub-action and a check box give their values', async (t) => {
  t.same(await focusAfter('ArrowDown Enter ArrowRight ArrowUp'), ['Month, February'])
  await matchPicture(t, await tv.screen.capture(), 'steps-date')
  t.same(await focusAfter('Enter'), ['Start, 29 February 2032'])
  t.same(await focusAfter('ArrowDown Enter'), ['Basic, selected'])
  t.same(await focusAfter('ArrowDown Enter'), ['Plan, Family'])
  t.same(await focusAfter('ArrowDown Enter'), ['News, selected'])
})

t.test('a dialog and a PIN keep the focus, and give it back', async (t) => {
  t.same(await focusAfter('ArrowRight ArrowDown Enter ArrowLeft ArrowUp'), ['Keep'])
  await matchPicture(t, await tv.screen.capture(), 'steps-dialog')
  await pressAll(tv, 'ArrowRight Enter 9 9 9 9')
  await untilShown(tv, 'Wrong PIN')
  await pressAll(tv, 'Enter 2 3 4')
  await untilFocused(tv, /^Delete$/)
})

t.test('steps are gone back through as they were left, and onboarding is not shown again', async (t) => {
  await pressAll(tv, 'ArrowUp Enter Enter Enter GoBack')
  await untilShown(tv, 'Depth 2')
  await choose(tv, /^To the first/)
  t.same(await tv.screen.focus(), ['Next'])
  await untilShown(tv, 'Ada')
  await pressAll(tv, 'Enter')
  await choose(tv, /^Finish/)
  t.same(await tv.screen.focus(), ['Name, Not set'])
})

t.test('random keys always leave exactly one focus', { timeout: 180_000 }, async (t) => {
  t.same(await pressAtRandom(tv, 1), [])
})
