import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { yagi } from '../fixtures/cli.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

const MAIN = `
import { getLaunchLink, onLifeCycle } from 'yagi:apps'
import { Text, onKey, render } from 'yagi:ui'
if ((await getLaunchLink()) === 'crash') throw new Error('Bad link')
const runs = Number(localStorage.getItem('runs')) + 1
localStorage.setItem('runs', String(runs))
const seen: string[] = []
const note = (what: string) => {
  seen.push(what)
  render(<Text>{seen.join()}</Text>)
}
onKey((key, { isLongPress, isRepeat }) => {
  if (isLongPress || !isRepeat) note(isLongPress ? 'long' : key)
  return key === 'AudioVolumeUp'
})
onLifeCycle(({ type }) => note(type))
note('run ' + runs + ' ' + (await getLaunchLink()))
`

t.test('an app is packed, installed into a running TV, used, updated and removed', async (t) => {
  const [folder, dataDir] = [scratchFolder(), scratchFolder()]
  const zip = join(folder, 'quiz.zip')
  writeFileSync(join(folder, 'main.tsx'), MAIN)
  writeFileSync(join(folder, 'manifest.json'), '{"id":"quiz","name":"Quiz","version":"1","main":"main.tsx"}')
  const [tv, packed] = await Promise.all([startTv({ dataDir }), yagi('app', 'pack', folder, '--out', zip)])
  t.teardown(() => tv.stop())
  t.same(packed, { code: 0, stdout: `${zip}\n`, stderr: '' })
  t.match(await yagi('app', 'install', zip, '--data', dataDir), { code: 0, stdout: /^Installed quiz 1/ })

  await t.rejects(tv.launch('quiz', 'crash'), /quiz failed: Error: Bad link/)
  await tv.launch('quiz', 'round/2')
  t.same(await tv.screen.text(), ['run 1 round/2'])
  for (const key of ['AudioVolumeMute', 'AudioVolumeUp', 'GoHome', 'GoHome']) await tv.remote.press(key)
  await until('live TV shows that it took the mute key only', async () => (await tv.screen.text()).includes('Muted'))
  await tv.launch('quiz', 'round/3')
  await tv.remote.down('Enter')
  const story = 'run 1 round/2,AudioVolumeMute,AudioVolumeUp,background,resume,link,Enter,long'
  await until('the long press is seen', async () => (await tv.screen.text()).includes(story))
  await tv.remote.up('Enter')

  await tv.install(zip)
  await tv.launch('quiz')
  t.equal((await tv.screen.text())[0], 'run 2 null', 'an update restarts it, and keeps its storage')

  t.match(await yagi('app', 'remove', 'quiz', '--data', dataDir), { code: 0 })
  await t.rejects(tv.launch('quiz'), /not installed/)
  await tv.install(zip)
  await tv.launch('quiz')
  t.equal((await tv.screen.text())[0], 'run 1 null', 'removal deletes its storage')
})
