import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { startTv } from '../../../runtime/bench/index.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'

const folder = (process.env.YAGI_RESULTS = scratchFolder())
delete process.env.UPDATE_PICTURES
const SOON = { timeoutMs: 300 }
const tv = await startTv()
t.teardown(() => tv.stop())
const { waitFor } = tv
await tv.tune(1)

const evidenceOf = (failing: Promise<void>) =>
  failing.then(
    () => 'it did not fail',
    (error: Error) => error.message.replace(/.* See /s, ''),
  )

await t.test('a failure says what was seen, and leaves a screenshot, the log and a trace that replays', async (t) => {
  await tv.remote.press('Info')
  const failing = waitFor.text('../No such text', SOON)
  await t.rejects(failing, {
    name: 'AssertionError',
    message: /for the text "..\/No such text", but the screen shows \[/,
  })
  const evidence = await evidenceOf(failing)
  t.match(evidence, join(folder, 'the-text-no-such-text-'))
  t.same(readdirSync(evidence), ['core.trace', 'log.txt', 'screen.png'])
  t.match(readFileSync(join(evidence, 'log.txt'), 'utf8'), /Tuner 0: locked/)
  const replay = [
    '-u',
    'NODE_OPTIONS',
    process.execPath,
    projectPath('bin/yagi.js'),
    'replay',
    join(evidence, 'core.trace'),
  ]
  t.equal(spawnSync('env', replay).status, 0)
})

await t.test('moving, frozen and black pictures are told apart', async (t) => {
  const checks = { moving: waitFor.movingPicture, frozen: waitFor.frozenPicture, black: waitFor.blackPicture }
  async function isOnly(state: keyof typeof checks, seen: RegExp) {
    await t.resolves(checks[state](), `it is ${state}`)
    for (const [name, check] of Object.entries(checks))
      if (name !== state) await t.rejects(check({ timeoutMs: 1000 }), { message: seen }, `and not ${name}`)
  }
  await isOnly('moving', /picture (moves|is lit)/)
  await tv.callDrivers('decoder.pause', { decoder: 0 })
  await isOnly('frozen', /picture (stands still|is lit)/)
  await tv.callDrivers('plane.set', { plane: 0, blank: true })
  await isOnly('black', /picture is black/)
  await tv.callDrivers('plane.set', { plane: 0, blank: false })
  await tv.callDrivers('decoder.pause', { decoder: 0, paused: false })
})

await t.test('the level follows the volume', async (t) => {
  await tv.call('sound.set', { volume: 100 })
  await waitFor.sound({ minDb: -35 })
  await t.rejects(waitFor.silence(SOON), /the level is -\d+\.\d dBFS/)
  await tv.call('sound.set', { volume: 10 })
  await t.resolves(waitFor.sound({ minDb: -90, maxDb: -35, forMs: 500 }))
  await tv.remote.press('AudioVolumeMute')
  await waitFor.silence()
  await t.rejects(waitFor.sound(SOON), /there is no sound/)
})

await t.test('the focus and a stored image are waited for', async (t) => {
  await tv.launch('settings')
  const [first = ''] = await tv.screen.focus()
  await t.resolves(waitFor.focus(first))
  await t.rejects(waitFor.focus(/^Nothing$/, SOON), { message: `the focus is on ${JSON.stringify([first])}` })
  const path = join(folder, 'pictures/settings.png')
  await t.rejects(waitFor.likeness(path), /settings.png.*UPDATE_PICTURES=1/)
  await waitFor.frozenPicture({ area: [0, 0, 400, 720] })
  process.env.UPDATE_PICTURES = '1'
  await waitFor.likeness(path, { area: [0, 0, 400, 720] })
  delete process.env.UPDATE_PICTURES
  await t.resolves(waitFor.likeness(path, { area: [0, 0, 400, 720] }))
  await tv.remote.press('Guide')
  await waitFor.noText(first)
  await t.rejects(waitFor.likeness(path, SOON), /% of it differs/)
  await t.rejects(waitFor.likeness(path, { ignore: [[0, 0, 1280, 720]] }), /nothing of the screen/)
  writeFileSync(path, 'not a picture')
  await t.rejects(waitFor.likeness(path), /read the image/)
})

await t.test('bad arguments are refused at once', async (t) => {
  await t.rejects(waitFor.text(''), TypeError)
  await t.rejects(waitFor.text('a', { timeoutMs: NaN }), /timeoutMs must be/)
  await t.rejects(waitFor.sound({ minDb: -10, maxDb: -20 }), /minDb the lower/)
})

await t.test('a TV that is stuck fails the assertion, which says what it could not save', async (t) => {
  process.kill(tv.pids.runtime, 'SIGSTOP')
  const failing = waitFor.noText('Anything', SOON)
  const evidence = await evidenceOf(failing)
  process.kill(tv.pids.runtime, 'SIGCONT')
  await t.rejects(failing, /the TV did not answer/)
  t.same(readdirSync(evidence), ['missing.txt'])
})
